// What the two transfers share. A thread takes cells, as src/grid/galerkin/coarsening.ts defines them.
// #include "march.wgsl"
struct Params {
  size: vec3u,
  pitch: u32,
  coarseSize: vec3u,
  adds: u32,
  shift: vec3u,
  columns: u32,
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

fn axisAt(cell: u32, step: u32, shift: u32, size: u32, stride: u32, coarseSize: u32, coarseStride: u32) -> Axis {
  let point = select(step * cell + shift, 0u, step * cell + shift == size);
  let coarseMoves = movesFrom(cell, coarseSize, coarseStride);
  return Axis(point * stride, movesFrom(point, size, stride), cell * coarseStride, coarseMoves, 2u * cell + 1u < size);
}

fn work(thread: u32) {
  let p = params;
  let start = startOf(thread, p);
  let n = p.coarseSize;
  let x = axisAt(start.x, STEP_X, p.shift.x, p.size.x, 1u, n.x, 1u);
  let z = axisAt(start.z, STEP_Z, p.shift.z, p.size.z, p.pitch * p.size.y, n.z, n.x * n.y);
  for (var j = start.y; j < min(start.y + p.rows, n.y); j++) {
    transfer(x, axisAt(j, STEP_Y, p.shift.y, p.size.y, p.pitch, n.y, n.x), z, p.adds != 0u);
  }
}
