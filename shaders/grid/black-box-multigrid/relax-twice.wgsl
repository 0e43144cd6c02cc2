// Two passes of relax.wgsl over a 2D matrix in one: red and black, or two Jacobi sweeps. A thread makes the first on
// eight columns, and one row later the second on the six in the middle. What flows from a row to the next is found
// once, and carried to that row's step.
// #include "matrix.wgsl"
// #include "../row.wgsl"

fn countedRow(a: Row) -> Row { return Row(counted(a[0]), counted(a[1])); }

fn work(thread: u32) {
  let p = params;
  let start = startOf(thread, p);
  let nx = p.size.x;
  let ny = p.size.y;
  let n = p.pitch * ny;
  let i = 6u * start.x + vec4u(0u, 1u, 2u, 3u);
  // The two halves of the eight columns, and the two beyond them.
  let a = (i + nx - 1u) % nx;
  let b = (i + 3u) % nx;
  let sides = (i.x + vec2u(2u * nx - 2u, 7u)) % nx;
  let leftTurn = turnOf(a, p.checker);
  let rightTurn = turnOf(b, p.checker);
  // Columns beyond the row's end write to its last value, and the right one then overwrites them.
  let leftStored = min(i, vec4u(nx - 1u));
  let rightStored = min(i + 3u, vec4u(nx - 1u));

  // The rows of the second pass, of the first, and the one after that. Three steps fill the registers.
  var j = (start.y + 3u * ny - vec3u(3u, 2u, 1u)) % ny;
  var here = Row();
  var hereSides = vec2f();
  // What the row before adds to the first pass's residual and to its D.
  var inflow = Row();
  var arriving = Row();
  // Of the row before: its links onward, its first pass, and its second residual but for those links.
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
    let at = row + a;
    let bt = row + b;
    let rhs = Row(rAt(at), rAt(bt));
    let loss = Row(leakAt(WORDS * at), leakAt(WORDS * bt));
    let east = Row(linksX(WORDS * at), linksX(WORDS * bt));
    let firstLink = alongX[WORDS * (row + sides.x)];
    let straight = Row(linksY(WORDS * at), linksY(WORDS * bt));
    var toWest = Row();
    var toEast = Row();
    var beyond = vec2f();
    let eastShare = countedRow(east);
    var diagonal = countedRow(loss) + eastShare + westOf(eastShare, counted(vec4f(firstLink)).x) + arriving;
    arriving = countedRow(straight);
    diagonal += arriving;
    if (DIAGONALS) {
      toWest = Row(diagonalsAt(at), diagonalsAt(bt));
      toEast = Row(diagonalsAt(n + at), diagonalsAt(n + bt));
      beyond = vec2f(diagonals[n + row + sides.x], diagonals[row + sides.y]);
      let westward = countedRow(toWest);
      let eastward = countedRow(toEast);
      diagonal += westward + eastward;
      arriving += eastOf(westward, max(beyond.y, 0.0)) + westOf(eastward, max(beyond.x, 0.0));
    }
    let nextWeight = Row(weightOf(p.omega, diagonal[0]), weightOf(p.omega, diagonal[1]));

    // The first pass.
    var residual = rhs;
    let centre = here;
    if (!FRESH) {
      let row = p.pitch * j.z;
      let after = Row(eAt(row + a), eAt(row + b));
      let afterSides = vec2f(e[row + sides.x], e[row + sides.y]);
      let flow = times(straight, here - after);
      let alongRow = times(east, here - eastOf(here, hereSides.y));
      residual += inflow - flow - times(loss, here) - alongRow + westOf(alongRow, firstLink * (hereSides.x - here[0].x));
      inflow = flow;
      if (DIAGONALS) {
        let flowWest = times(toWest, here - westOf(after, afterSides.x));
        let flowEast = times(toEast, here - eastOf(after, afterSides.y));
        let flowBeyond = beyond * (hereSides - vec2f(after[0].x, after[1].w));
        residual -= flowWest + flowEast;
        inflow += eastOf(flowWest, flowBeyond.y) + westOf(flowEast, flowBeyond.x);
      }
      here = after;
      hereSides = afterSides;
    }
    // The colours change from row to row, and the second pass takes the other one.
    let flips = vec2u() - ((j.xy + vec2u(1u, 0u)) & vec2u(p.checker));
    let first = Row(
      relaxed(centre[0], nextWeight[0], residual[0], leftTurn ^ vec4u(flips.y)),
      relaxed(centre[1], nextWeight[1], residual[1], rightTurn ^ vec4u(flips.y)),
    );

    // The second, on the row before.
    var flow = times(north, value - first);
    partial -= flow;
    if (DIAGONALS) {
      let flowWest = times(northWest, value - westOf(first, 0.0));
      let flowEast = times(northEast, value - eastOf(first, 0.0));
      partial -= flowWest + flowEast;
      flow += eastOf(flowWest, 0.0) + westOf(flowEast, 0.0);
    }
    if (step > 2u) {
      let left = relaxed(value[0], weight[0], partial[0], leftTurn ^ vec4u(flips.x));
      let right = relaxed(value[1], weight[1], partial[1], rightTurn ^ vec4u(flips.x));
      let leftAt = p.pitch * j.x + leftStored;
      let rightAt = p.pitch * j.x + rightStored;
      next[rightAt.z] = right.z;
      next[rightAt.y] = right.y;
      next[rightAt.x] = right.x;
      next[leftAt.z] = left.w;
      next[leftAt.y] = left.z;
      next[leftAt.x] = left.y;
    }
    let alongRow = times(east, first - eastOf(first, 0.0));
    partial = rhs + flow - times(loss, first) - alongRow + westOf(alongRow, 0.0);
    value = first;
    weight = nextWeight;
    north = straight;
    northWest = toWest;
    northEast = toEast;
    j = vec3u(j.yz, select(j.z + 1u, 0u, j.z + 1u == ny));
  }
}
