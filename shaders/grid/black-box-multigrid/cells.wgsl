// What the two transfers share. A thread takes cells, as src/grid/black-box-multigrid/coarsening.ts defines them.
// #include "march.wgsl"
struct Params {
  size: vec3u,
  pitch: u32,
  coarseSize: vec3u,
  adds: u32,
  shift: vec3u,
  columns: u32,
  limit: vec3u,
  bands: u32,
  rows: u32,
  threads: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> weights: array<u32>;

// The distance between a cell's slots for each digit along y and z.
const SLOT_Y = 2u * STEP_X - 1u;
const SLOT_Z = SLOT_Y * (2u * STEP_Y - 1u);
const CELL_WORDS = (SLOT_Z * (2u * STEP_Z - 1u) + 1u) / 2u;

// In units of 2⁻¹⁵, two to a word.
fn weight(cell: u32, slot: u32) -> f32 {
  return f32((weights[cell * CELL_WORDS + slot / 2u] >> (16u * (slot % 2u))) & 65535u) * 0x1p-15f;
}

// A cell along one axis: its share of the index on each grid, and the moves to the neighbours there.
struct Axis { fine: u32, fineMoves: vec2u, coarse: u32, coarseMoves: vec2u, hasMiddle: bool }

fn axisAt(axis: u32, cell: u32, step: u32, stride: u32, coarseStride: u32, p: Params) -> Axis {
  let shift = p.shift[axis];
  let ends = min(max(step * vec2u(cell, cell + 1u), vec2u(shift)) - shift, vec2u(p.limit[axis]));
  let coarseMoves = movesFrom(cell, p.coarseSize[axis], coarseStride);
  let fineMoves = movesFrom(ends.x, p.size[axis], stride);
  return Axis(ends.x * stride, fineMoves, cell * coarseStride, coarseMoves, ends.y - ends.x > 1u);
}

fn work(thread: u32) {
  let p = params;
  let start = startOf(thread, p);
  let n = p.coarseSize;
  let x = axisAt(0u, start.x, STEP_X, 1u, 1u, p);
  let z = axisAt(2u, start.z, STEP_Z, p.pitch * p.size.y, n.x * n.y, p);
  for (var j = start.y; j < min(start.y + p.rows, n.y); j++) {
    transfer(x, axisAt(1u, j, STEP_Y, p.pitch, n.x, p), z, p.adds != 0u);
  }
}
