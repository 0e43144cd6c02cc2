// A workgroup owns a tile of the grid, and keeps e on a window round it. Each half sweep leaves one layer fewer of that
// halo right, so neighbouring tiles repeat some work and never wait for one another.
// #include "steps.wgsl"
struct Params {
  owned: vec3i,
  halo: i32,
  tiles: vec3u,
  // Half sweeps before the coarse correction, and after it.
  before: i32,
  after: i32,
  starts: u32,
  stores: u32,
  adds: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<uniform> level: Level;
@group(0) @binding(2) var<storage> r: array<f32>;
// e begins as this if params.starts, and otherwise as 0, as all workgroup memory does.
@group(0) @binding(3) var<storage> start: array<f32>;

var<workgroup> cells: array<f32, WIDTH * HEIGHT * DEPTH>;
var<private> origin: vec3i;

fn cellOf(at: vec3i) -> i32 { return dot(at - origin, vec3i(1, WIDTH, WIDTH * HEIGHT)); }
fn indexOf(at: vec3i) -> i32 { return at.x + dot(at.yz, level.strides.yz); }
fn rhsAt(at: vec3i) -> f32 { return r[indexOf(at)]; }
fn correctionAt(at: vec3i) -> f32 { return cells[cellOf(at)]; }
fn setCorrection(at: vec3i, value: f32) { cells[cellOf(at)] = value; }
fn coarseAt(at: vec3i) -> f32 { return coarse[dot(at, level.coarseStrides)]; }

// `count` half sweeps, red first, which leave e right within `margin` of the box.
fn sweep(box: Box, margin: i32, count: i32, fromZero: bool, lane: i32) {
  for (var n = 0; n < count; n++) {
    halfSweep(around(box, margin + count - 1 - n), n, fromZero && n == 0, lane);
    workgroupBarrier();
  }
}

@compute @workgroup_size(LANES)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let index = workgroupIndex(id, count);
  let row = index / params.tiles.x;
  let tile = vec3u(index % params.tiles.x, row % params.tiles.y, row / params.tiles.y);
  if (halted() || tile.z >= params.tiles.z) { return; }
  let corner = vec3i(tile) * params.owned;
  origin = corner - params.halo * FIRST;
  work(around(Box(corner, corner + params.owned - 1), 0), i32(lane));
}
