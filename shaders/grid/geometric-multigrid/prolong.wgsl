// fine = P·coarse by linear interpolation, or fine += P·coarse with ADDS. A thread marches down p.rows coarse rows.
// #include "transfer.wgsl"
@group(0) @binding(1) var<storage> coarse: array<f32>;
@group(0) @binding(2) var<storage, read_write> fine: array<vec4f>;

fn gather(at: vec4u) -> vec4f { return vec4f(coarse[at.x], coarse[at.y], coarse[at.z], coarse[at.w]); }

// A coarse row, interpolated along x and between two planes.
fn rowAt(p: Params, columns: vec4u, row: u32, planes: vec2u) -> vec4f {
  let starts = 4u * p.coarseRowGroups * (min(row, p.coarseSize.y - 1u) + p.coarseSize.y * planes);
  var c = gather(columns + starts.x);
  if (THREE_D) { c = 0.5 * (c + gather(columns + starts.y)); }
  return select(c, 0.5 * (c.xxyy + c.xyyz), p.halved.x == 1u);
}

fn put(g: u32, value: vec4f) {
  if (ADDS) { fine[g] += value; } else { fine[g] = value; }
}

fn work(thread: u32) {
  let p = params;
  let tile = tileOf(p, thread);
  let strip = tile.x;
  let firstRow = tile.y;
  let k = tile.z;
  let lanes = vec4u(0u, 1u, 2u, 3u);
  let columns = min(((4u * strip) >> p.halved.x) + lanes, vec4u(4u * p.coarseRowGroups - 1u));
  let planes = min(vec2u(k, k + p.halved.z) >> vec2u(p.halved.z), vec2u(p.coarseSize.z - 1u));
  let share = shareAt(4u * strip + lanes, p.size.x, p.edgeWeight.x) * shareAt(vec4u(k), p.size.z, p.edgeWeight.z);
  let end = min(firstRow + p.rows, ((p.size.y - 2u) >> p.halved.y) + 1u);
  var upper = share * rowAt(p, columns, firstRow, planes);
  for (var row = firstRow; row < end; row++) {
    let j = row << p.halved.y;
    let g = strip + p.rowGroups * (j + p.size.y * k);
    let lower = share * rowAt(p, columns, row + 1u, planes);
    put(g, upper);
    if (p.halved.y == 1u) {
      put(g + p.rowGroups, 0.5 * shareAt(vec4u(j + 1u), p.size.y, p.edgeWeight.y) * (upper + lower));
    }
    upper = lower;
  }
}
