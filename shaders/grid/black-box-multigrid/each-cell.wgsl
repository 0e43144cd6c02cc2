// A thread takes cells (src/grid/black-box-multigrid/coarsening.ts), and hands each to `visit`, which rebuild-code.ts
// writes out from the plans that the host's set-up follows.
// #include "../../vectors/flat.wgsl"
struct Params {
  size: vec3u, pitch: u32, coarseSize: vec3u, threads: u32, step: vec3u, groups: u32,
  shift: vec3u, span: u32, limit: vec3u, length: u32,
}
@group(0) @binding(0) var<uniform> params: Params;

// Along one axis: the shares of the fine index at offsets −1 to 2, those of the coarse index at 0, 1 and −1, and 1
// if no fine point lies between the corners.
struct Axis { fine: vec4u, coarse: vec3u, short: u32 }

fn axisAt(axis: u32, cell: u32, stride: u32, coarseStride: u32) -> Axis {
  let p = params;
  let ends = min(max(p.step[axis] * vec2u(cell, cell + 1u), vec2u(p.shift[axis])) - p.shift[axis], vec2u(p.limit[axis]));
  let n = p.size[axis];
  let next = select(ends.x + 1u, 0u, ends.x + 1u == n);
  let fine = vec4u(select(ends.x, n, ends.x == 0u) - 1u, ends.x, next, select(next + 1u, 0u, next + 1u == n));
  let m = p.coarseSize[axis];
  let coarse = vec3u(cell, select(cell + 1u, 0u, cell + 1u == m), select(cell, m, cell == 0u) - 1u);
  return Axis(stride * fine, coarseStride * coarse, u32(ends.y - ends.x < 2u));
}

fn work(thread: u32) {
  let p = params;
  let n = p.coarseSize;
  let range = groupsOf(thread);
  for (var cell = range.x; cell < range.y; cell += 64u) {
    let row = cell / n.x;
    let k = row / n.y;
    let x = axisAt(0u, cell - row * n.x, 1u, 1u);
    visit(cell, x, axisAt(1u, row - k * n.y, p.pitch, n.x), axisAt(2u, k, p.pitch * p.size.y, n.x * n.y));
  }
}
