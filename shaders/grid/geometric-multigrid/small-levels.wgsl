// e ≈ A⁻¹·r by one workgroup, which takes a cycle's steps on all the small grids from a list. The first grid stays in
// r and e, and those below it live in workgroup memory.
// #include "steps.wgsl"
@group(0) @binding(0) var<storage> levels: array<Level>;
// Their number, and then 8·level + step for each.
@group(0) @binding(1) var<storage> steps: array<i32>;
// Of the coarsest grid's matrix.
@group(0) @binding(2) var<storage> inverse: array<f32>;
@group(0) @binding(3) var<storage> r: array<f32>;
@group(0) @binding(4) var<storage, read_write> e: array<f32>;

// Steps 0 and 1 are the red and black half sweeps, and 6 is the product with the inverse.
const CLEAR = 2;
const RESTRICT = 3;
const PROLONG = 4;
const INTERPOLATE = 5;

var<workgroup> cells: array<f32, CELLS>;
var<private> level: Level;

fn rhsAt(at: vec3i) -> f32 {
  if (level.rHome < 0) { return r[dot(at, level.strides)]; }
  return cells[level.rHome + dot(at, level.strides)];
}

fn correctionAt(at: vec3i) -> f32 {
  if (level.eHome < 0) { return e[dot(at, level.strides)]; }
  return cells[level.eHome + dot(at, level.strides)];
}

fn setCorrection(at: vec3i, value: f32) {
  if (level.eHome < 0) { e[dot(at, level.strides)] = value; } else { cells[level.eHome + dot(at, level.strides)] = value; }
}

fn coarseAt(at: vec3i) -> f32 { return cells[level.coarseEHome + dot(at, level.coarseStrides)]; }

// By the cubics of interpolate.wgsl.
fn interpolatedAt(at: vec3i) -> f32 {
  let odd = vec3f(at & level.halved);
  let before = (at > vec3i(1)) & (at < level.evenlySpaced);
  let after = at + 2 < level.evenlySpaced;
  let part = odd * select(vec3f(0.125), vec3f(0.0625), before == after);
  let a = part * vec3f(before);
  let b = part * vec3f(after);
  let weights = mat4x3f(-a, 1.0 - 0.5 * odd + a + a - b, 0.5 * odd + b + b - a, -b);
  var sum = 0.0;
  for (var n = 0; n < select(16, 64, THREE_D); n++) {
    let tap = vec3i(n & 3, (n >> 2u) & 3, select(1, n >> 4u, THREE_D));
    let weight = weights[tap.x].x * weights[tap.y].y * weights[tap.z].z;
    if (weight != 0.0) { sum += weight * coarseAt((at >> vec3u(level.halved)) + tap - 1); }
  }
  return edgeAt(at, level.edgeWeight) * sum;
}

fn solvedAt(grid: Box, row: i32) -> f32 {
  var sum = 0.0;
  for (var n = 0; n < countOf(grid); n++) { sum += inverse[n * countOf(grid) + row] * rhsAt(pointOf(grid, n)); }
  return sum;
}

fn take(step: i32, lane: i32) {
  var box = Box(FIRST, level.last);
  if (step < CLEAR) {
    halfSweep(box, step, false, lane);
    return;
  }
  if (step == RESTRICT) { box = coarsened(box); }
  for (var n = lane; n < countOf(box); n += LANES) {
    let at = pointOf(box, n);
    switch (step) {
      case CLEAR: { setCorrection(at, 0.0); }
      case RESTRICT: { cells[level.coarseRHome + dot(at, level.coarseStrides)] = restrictedAt(at); }
      case PROLONG: { setCorrection(at, correctionAt(at) + prolongedAt(at)); }
      case INTERPOLATE: { setCorrection(at, interpolatedAt(at)); }
      default: { setCorrection(at, solvedAt(box, n)); }
    }
  }
}

@compute @workgroup_size(LANES)
fn main(@builtin(local_invocation_index) lane: u32) {
  if (halted()) { return; }
  for (var n = 1; n <= steps[0]; n++) {
    level = levels[steps[n] >> 3u];
    take(steps[n] & 7, i32(lane));
    workgroupBarrier();
    storageBarrier();
  }
}
