// Halts the steps while a field in one of the caller's buffers is invalid.
// #include "../stopping/state.wgsl"
struct Params { slot: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> facts: array<u32>;
@group(0) @binding(2) var<storage, read_write> gate: array<f32>;

@compute @workgroup_size(1)
fn main() {
  if (facts[params.slot] != 0u) { gate[0] = NOT_FINITE; }
}
