// One pass over a matrix:
//   RESIDUAL   next = r − A·e. With SWEPT, e is one red-black sweep from zero with ω = 1, which leaves nothing at the
//              black points, and at the red ones only the pull of their neighbours.
//   otherwise  next = e + ω·D⁻¹(r − A·e) at the points of one colour, and e at the others
// A thread marches down four columns, and keeps the rows above in registers.
// #include "matrix.wgsl"

// A Window is four values of a row, and the same shifted by one: west, middle and east. `sides` has the two columns beyond.
alias Window = mat3x4f;
struct Columns { own: vec4u, sides: vec2u }

fn windowOf(west: f32, middle: vec4f, east: f32) -> Window { return Window(vec4f(west, middle.xyz), middle, vec4f(middle.yzw, east)); }

fn valuesAt(row: u32, c: Columns) -> Window {
  if (FRESH) { return Window(); }
  return windowOf(e[row + c.sides.x], eAt(row + c.own), e[row + c.sides.y]);
}

// A row's links to the next row: straight on, to the west and to the east. Then the last two as that row meets them.
struct Onward { straight: vec4f, west: vec4f, east: vec4f, fromEast: vec4f, fromWest: vec4f }

fn onwardFrom(row: u32, c: Columns, n: u32) -> Onward {
  let straight = linksY(WORDS * (row + c.own));
  if (!DIAGONALS) { return Onward(straight, vec4f(), vec4f(), vec4f(), vec4f()); }
  let west = diagonalsAt(row + c.own);
  let east = diagonalsAt(n + row + c.own);
  return Onward(straight, west, east, vec4f(west.yzw, diagonals[row + c.sides.y]), vec4f(diagonals[n + row + c.sides.x], east.xyz));
}

// What a link adds, forwards and backwards, to A·e and to D.
fn link(forward: vec4f, ahead: vec4f, backward: vec4f, behind: vec4f, centre: vec4f) -> mat2x4f {
  return mat2x4f(forward * (centre - ahead) + backward * (centre - behind), counted(forward) + counted(backward));
}

// The two diagonal links from `at` to a row in the plane ahead, whose lists start at `west` and `east`.
fn slanted(at: vec4u, lists: vec2u, c: Columns, rowBehind: u32, ahead: Window, behind: Window, centre: vec4f) -> mat2x4f {
  let toWest = link(diagonalsAt(lists.x + at), ahead[0], diagonalsAt(lists.x + rowBehind + vec4u(c.own.yzw, c.sides.y)), behind[2], centre);
  return toWest + link(diagonalsAt(lists.y + at), ahead[2], diagonalsAt(lists.y + rowBehind + vec4u(c.sides.x, c.own.xyz)), behind[0], centre);
}

// All links to the planes on either side. `moves` goes to the next row and the previous one, `z` to those planes.
fn acrossPlanes(row: u32, c: Columns, moves: vec2u, z: vec2u, n: u32, centre: vec4f) -> mat2x4f {
  let at = row + c.own;
  let ahead = valuesAt(row + z.x, c);
  let behind = valuesAt(row + z.y, c);
  var sums = link(linksZ(WORDS * at), ahead[1], linksZ(WORDS * (at + z.y)), behind[1], centre);
  if (DIAGONALS) {
    sums += slanted(at, n * vec2u(5u, 6u), c, row + z.y, ahead, behind, centre);
    for (var side = 0u; side < 2u; side++) {
      let rows = row + z + select(moves, moves.yx, side == 0u);
      let list = n * (2u + 5u * side);
      let far = valuesAt(rows.x, c);
      let near = valuesAt(rows.y, c);
      sums += slanted(at, list + vec2u(0u, 2u * n), c, rows.y, far, near, centre);
      sums += link(diagonalsAt(list + n + at), far[1], diagonalsAt(list + n + rows.y + c.own), near[1], centre);
    }
  }
  return sums;
}

fn work(thread: u32) {
  let p = params;
  let start = startOf(thread, p);
  let plane = p.pitch * p.size.y;
  let n = plane * p.size.z;
  let z = movesFrom(start.z, p.size.z, plane);
  let i = 4u * start.x + vec4u(0u, 1u, 2u, 3u);
  let c = Columns(i % p.size.x, vec2u(i.x + p.size.x - 1u, i.w + 1u) % p.size.x);
  let stored = min(i, vec4u(p.size.x - 1u));

  var row = p.pitch * start.y + plane * start.z;
  let rowBefore = row + movesFrom(start.y, p.size.y, p.pitch).y;
  var here = valuesAt(row, c);
  var before = Window();
  var arriving = Onward();
  if (DIMENSIONS > 1) {
    before = valuesAt(rowBefore, c);
    arriving = onwardFrom(rowBefore, c, n);
  }
  for (var j = start.y; j < min(start.y + p.rows, p.size.y); j++) {
    let at = row + c.own;
    let moves = movesFrom(j, p.size.y, p.pitch);
    var centre = vec4f();
    var loss = vec4f();
    var value = vec4f();
    if (!SWEPT) {
      centre = here[1];
      loss = leakAt(WORDS * at);
      value = rAt(at);
    }
    let east = linksX(WORDS * at);
    var sums = mat2x4f(loss * centre, counted(loss))
      + link(east, here[2], vec4f(alongX[WORDS * (row + c.sides.x)], east.xyz), here[0], centre);
    if (DIMENSIONS > 1) {
      let after = valuesAt(row + moves.x, c);
      let onward = onwardFrom(row, c, n);
      sums += link(onward.straight, after[1], arriving.straight, before[1], centre);
      if (DIAGONALS) {
        sums += link(onward.west, after[0], arriving.fromEast, before[2], centre);
        sums += link(onward.east, after[2], arriving.fromWest, before[0], centre);
      }
      before = here;
      here = after;
      arriving = onward;
    }
    if (DIMENSIONS > 2) { sums += acrossPlanes(row, c, moves, z, n, centre); }
    if (!FRESH) { value -= sums[0]; }
    if (!RESIDUAL) { value = relaxed(centre, weightOf(p.omega, sums[1]), value, turnOf(i + j + start.z + p.colour, p.checker)); }
    if (SWEPT) { value = select(value, vec4f(), ((i + j + start.z) & vec4u(1u)) != vec4u()); }
    // Last lane first: lanes beyond the row's end write to its last value, and the right one then overwrites them.
    next[row + stored.w] = value.w;
    next[row + stored.z] = value.z;
    next[row + stored.y] = value.y;
    next[row + stored.x] = value.x;
    row += p.pitch;
  }
}
