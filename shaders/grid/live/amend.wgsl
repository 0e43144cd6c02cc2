// Completes a request with what only the device knows. An invalid field counts as a right-hand side that is not finite.
// #include "facts.wgsl"
// #include "../../solver/request.wgsl"
struct Params { bare: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> facts: array<u32>;
@group(0) @binding(2) var<storage> request: Request;
@group(0) @binding(3) var<storage, read_write> amended: Request;
@group(0) @binding(4) var<storage, read_write> peaks: array<u32>;

@compute @workgroup_size(1)
fn main() {
  let unit = f32(i32(facts[UNIT]));
  let lift = bitcast<f32>(facts[LIFT_PEAK]);
  amended = request;
  amended.rhsExponent -= unit;
  amended.atolExponent -= unit;
  if (params.bare == 0u && facts[LIFT_PEAK] != 0u) { amended.liftExponent = f32(exponentOf(lift)); }
  if (facts[INVALID] != 0u || !finite(lift)) { peaks[2] = 0x7fc00000u; }
}
