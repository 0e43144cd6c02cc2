// Two passes of relax.wgsl over a 2D matrix in one: red and black, or two Jacobi sweeps. A thread makes the first on
// eight columns, and one row later the second on the six in the middle.
// #include "equations.wgsl"

alias Row = mat2x4f;

fn times(a: Row, b: Row) -> Row { return Row(a[0] * b[0], a[1] * b[1]); }
fn magnitude(a: Row) -> Row { return Row(abs(a[0]), abs(a[1])); }
fn westOf(a: Row, first: f32) -> Row { return Row(vec4f(first, a[0].xyz), vec4f(a[0].w, a[1].xyz)); }
fn eastOf(a: Row, last: f32) -> Row { return Row(vec4f(a[0].yzw, a[1].x), vec4f(a[1].yzw, last)); }

fn eAt(at: vec4u) -> vec4f { return vec4f(e[at.x], e[at.y], e[at.z], e[at.w]); }
fn rAt(at: vec4u) -> vec4f { return vec4f(r[at.x], r[at.y], r[at.z], r[at.w]); }
fn leakAt(at: vec4u) -> vec4f { return vec4f(leak[at.x], leak[at.y], leak[at.z], leak[at.w]); }
fn linksX(at: vec4u) -> vec4f { return vec4f(alongX[at.x], alongX[at.y], alongX[at.z], alongX[at.w]); }

fn work(thread: u32) {
  let p = params;
  let start = startOf(thread, p);
  let nx = p.size.x;
  let ny = p.size.y;
  let n = p.pitch * ny;
  let i = 6u * start.x;
  let a = (i + nx + vec4u(0u, 1u, 2u, 3u) - 1u) % nx;
  let b = (i + vec4u(3u, 4u, 5u, 6u)) % nx;
  let sides = (i + vec2u(2u * nx - 2u, 7u)) % nx;
  // Columns beyond the row's end write to its last value, and the right one then overwrites them.
  let leftStored = min(i + vec3u(0u, 1u, 2u), vec3u(nx - 1u));
  let rightStored = min(i + vec3u(3u, 4u, 5u), vec3u(nx - 1u));

  var j = (start.y + 3u * ny - vec3u(3u, 2u, 1u)) % ny;
  var here = Row();
  var hereSides = vec2f();
  var inflow = Row();
  var arriving = Row();
  var arrivingSize = Row();
  var north = Row();
  var northWest = Row();
  var northEast = Row();
  var value = Row();
  var weight = Row();
  var partial = Row();
  if (!FRESH) {
    let row = p.pitch * j.y;
    here = Row(eAt(row + a), eAt(row + b));
    hereSides = vec2f(e[row + sides.x], e[row + sides.y]);
  }
  for (var step = 0u; step < min(p.rows, ny - start.y) + 3u; step++) {
    let row = p.pitch * j.y;
    let ahead = p.pitch * j.z;
    let at = row + a;
    let bt = row + b;
    let rhs = Row(rAt(at), rAt(bt));
    let loss = Row(leakAt(WORDS * at), leakAt(WORDS * bt));
    let east = Row(linksX(WORDS * at), linksX(WORDS * bt));
    let west = westOf(east, alongX[WORDS * (row + sides.x)]);
    let straight = Row(linksY(WORDS * at), linksY(WORDS * bt));
    var toWest = Row();
    var toEast = Row();
    var beyond = vec2f();
    var diagonal = loss + east + west + straight + arriving;
    var size = Row();
    arriving = straight;
    if (DIAGONALS) {
      toWest = Row(diagonalsAt(at), diagonalsAt(bt));
      toEast = Row(diagonalsAt(n + at), diagonalsAt(n + bt));
      beyond = vec2f(diagonals[n + row + sides.x], diagonals[row + sides.y]);
      diagonal += toWest + toEast;
      size = magnitude(east) + magnitude(west) + magnitude(straight) + magnitude(toWest) + magnitude(toEast) + arrivingSize;
      arriving += eastOf(toWest, beyond.y) + westOf(toEast, beyond.x);
      arrivingSize = magnitude(straight) + magnitude(eastOf(toWest, beyond.y)) + magnitude(westOf(toEast, beyond.x));
    }
    let nextWeight = Row(weightOf(p.omega, mat3x4f(vec4f(), diagonal[0], size[0])), weightOf(p.omega, mat3x4f(vec4f(), diagonal[1], size[1])));
    var residual = rhs;
    let centre = here;
    if (!FRESH) {
      let after = Row(eAt(ahead + a), eAt(ahead + b));
      let afterSides = vec2f(e[ahead + sides.x], e[ahead + sides.y]);
      var outflow = times(straight, here - after);
      residual += inflow - times(loss, here) - times(east, here - eastOf(here, hereSides.y)) - times(west, here - westOf(here, hereSides.x));
      inflow = outflow;
      if (DIAGONALS) {
        let flowWest = times(toWest, here - westOf(after, afterSides.x));
        let flowEast = times(toEast, here - eastOf(after, afterSides.y));
        outflow += flowWest + flowEast;
        inflow += eastOf(flowWest, beyond.y * (hereSides.y - after[1].w)) + westOf(flowEast, beyond.x * (hereSides.x - after[0].x));
      }
      residual -= outflow;
      here = after;
      hereSides = afterSides;
    }
    let first = Row(relaxed(centre[0], nextWeight[0], residual[0], a + j.y, p.checker), relaxed(centre[1], nextWeight[1], residual[1], b + j.y, p.checker));

    var outflow = times(north, value - first);
    var received = outflow;
    if (DIAGONALS) {
      let flowWest = times(northWest, value - westOf(first, 0.0));
      let flowEast = times(northEast, value - eastOf(first, 0.0));
      outflow += flowWest + flowEast;
      received += eastOf(flowWest, 0.0) + westOf(flowEast, 0.0);
    }
    if (step > 2u) {
      let left = relaxed(value[0], weight[0], partial[0] - outflow[0], a + j.x + 1u, p.checker);
      let right = relaxed(value[1], weight[1], partial[1] - outflow[1], b + j.x + 1u, p.checker);
      let done = p.pitch * j.x;
      next[done + rightStored.z] = right.z;
      next[done + rightStored.y] = right.y;
      next[done + rightStored.x] = right.x;
      next[done + leftStored.z] = left.w;
      next[done + leftStored.y] = left.z;
      next[done + leftStored.x] = left.y;
    }
    let alongRow = times(east, first - eastOf(first, 0.0));
    partial = rhs + received - times(loss, first) - alongRow + westOf(alongRow, 0.0);
    value = first;
    weight = nextWeight;
    north = straight;
    northWest = toWest;
    northEast = toEast;
    j = vec3u(j.yz, select(j.z + 1u, 0u, j.z + 1u == ny));
  }
}
