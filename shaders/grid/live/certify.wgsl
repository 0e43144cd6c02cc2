// What the error estimate may assume of the present problem, as src/grid/conditioning.ts finds it on the host.
// #include "facts.wgsl"
// #include "../../stopping/known.wgsl"
// `boxReach` is that of the empty box with k = 2^(UNIT − spacingExponent). It is 0 where the operator never changes.
struct Params { boxReach: f32, spacingExponent: i32, evenReach: f32, root: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> facts: array<u32>;
@group(0) @binding(2) var<storage, read_write> known: Known;

const UNKNOWN = 3e38;

fn fact(slot: u32) -> f32 { return bitcast<f32>(facts[slot]); }

fn reachWith(k: f32) -> f32 {
  return params.boxReach / max(1e-18, k * powerOfTwo(params.spacingExponent - i32(facts[UNIT])));
}

@compute @workgroup_size(1)
fn main() {
  let p = params;
  if (p.boxReach > 0.0) {
    let trusted = fact(CONTRACTION) > 0.0 && fact(CONTRACTION) < 1.0 && finite(fact(RESPONSE));
    let reach = max(reachWith(fact(K_PEAK)), 2.0 * fact(RESPONSE));
    let even = trusted && max(reach, reachWith(bitcast<f32>(~facts[K_LEAST]))) <= p.evenReach;
    known.trusted = f32(trusted);
    known.even = f32(even);
    known.contraction = select(0.0, fact(CONTRACTION), trusted);
    known.reach = select(UNKNOWN, reach, trusted);
    known.worstReach = select(UNKNOWN, reach * p.root, even);
  }
  known.held = fact(HELD_PEAK);
  known.heldExponent = 0.0;
  known.flux = select(0.0, known.worstReach, known.worstReach < UNKNOWN) * min(2.0, fact(FLUX_PEAK) * powerOfTwo(-exponentOf(fact(FLUX_PEAK))));
  known.fluxExponent = f32(exponentOf(fact(FLUX_PEAK)));
}
