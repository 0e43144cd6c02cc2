// Solves the triangle for the basis's coefficients, and leaves as weights what of them x does not have yet.
// #include "entry.wgsl"
// #include "../../stopping/started.wgsl"
struct Params { restart: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> columns: u32;
@group(0) @binding(2) var<storage> triangle: array<Real>;
@group(0) @binding(3) var<storage> state: State;
@group(0) @binding(4) var<storage, read_write> entries: array<Entry>;
@group(0) @binding(5) var<storage, read_write> weights: array<Real>;

var<workgroup> rest: array<Real, MAX_RESTART>;

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
  if (halted()) { return; }
  let count = select(0u, columns, started(state.halted));
  for (var k = lane; k <= columns; k += 64u) {
    if (k < count) { rest[k] = entries[k].rhs; } else { weights[k] = Real(); }
  }
  for (var end = count; end > 0u; end--) {
    workgroupBarrier();
    let j = end - 1u;
    let start = j * params.restart;
    let coefficient = div(rest[j], triangle[start + j]);
    for (var k = lane; k < j; k += 64u) { rest[k] = sub(rest[k], mul(triangle[start + k], coefficient)); }
    if (lane == 0u) {
      weights[j] = sub(coefficient, entries[j].applied);
      entries[j].applied = coefficient;
    }
  }
}
