// One pass over a matrix:
//   RESIDUAL   next = r − A·e
//   otherwise  next = e + ω·D⁻¹(r − A·e) at the points of one colour, and e at the others
// A thread marches down four columns, and keeps the rows above in registers.
// #include "equations.wgsl"

// The two diagonal links from `at` to a row in the plane ahead, whose lists start at `west` and `east`.
fn slanted(at: vec4u, lists: vec2u, c: Columns, rowBehind: u32, ahead: Window, behind: Window, centre: vec4f) -> mat3x4f {
  let toWest = link(diagonalsAt(lists.x + at), ahead[0], diagonalsAt(lists.x + rowBehind + vec4u(c.own.yzw, c.sides.y)), behind[2], centre);
  return toWest + link(diagonalsAt(lists.y + at), ahead[2], diagonalsAt(lists.y + rowBehind + vec4u(c.sides.x, c.own.xyz)), behind[0], centre);
}

// All links to the planes on either side. `moves` goes to the next row and the previous one, `z` to those planes.
fn acrossPlanes(row: u32, c: Columns, moves: vec2u, z: vec2u, n: u32, centre: vec4f) -> mat3x4f {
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
  let c = columnsFrom(i.x, p.size.x);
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
    let moves = movesFrom(j, p.size.y, p.pitch);
    let q = equationsAt(row, c, arriving, n);
    var after = Window();
    if (DIMENSIONS > 1) { after = valuesAt(row + moves.x, c); }
    var sums = sumsOf(q, before, here, after);
    if (DIMENSIONS > 2) { sums += acrossPlanes(row, c, moves, z, n, here[1]); }
    var value = q.r;
    if (!FRESH) { value -= sums[0]; }
    if (!RESIDUAL) { value = relaxed(here[1], weightOf(p.omega, sums), value, i + j + start.z + p.colour, p.checker); }
    // Last lane first: lanes beyond the row's end write to its last value, and the right one then overwrites them.
    next[row + stored.w] = value.w;
    next[row + stored.z] = value.z;
    next[row + stored.y] = value.y;
    next[row + stored.x] = value.x;
    row += p.pitch;
    before = here;
    here = after;
    arriving = q.onward;
  }
}
