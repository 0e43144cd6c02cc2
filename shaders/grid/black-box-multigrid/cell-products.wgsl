// Each cell's part of PᵀAP, as in src/grid/black-box-multigrid/coarse-matrix.ts: a value for each two corners, and a
// leak for each corner.
// #include "each-cell.wgsl"
// #include "stored.wgsl"
@group(0) @binding(6) var<storage> weights: array<u32>;
@group(0) @binding(7) var<storage, read_write> products: array<f32>;

// A corner's weight at a node that is midway along `middle`. In a short cell that node is the upper end.
fn nodeWeight(middle: vec3u, owner: vec3u, upper: vec3u, x: Axis, y: Axis, z: Axis) -> f32 {
  let moved = middle & vec3u(x.short, y.short, z.short);
  let cells = select(vec3u(x.coarse.x, y.coarse.x, z.coarse.x), vec3u(x.coarse.y, y.coarse.y, z.coarse.y), (owner | moved) != vec3u());
  let slot = dot((middle + upper) * (1u - moved), SLOT_STRIDES);
  let word = weights[(cells.x + cells.y + cells.z) * CELL_WORDS + (slot >> 1u)];
  return select(f32((word >> (16u * (slot & 1u))) & 65535u) * 0x1p-15f, 0.0, any(moved > upper));
}
