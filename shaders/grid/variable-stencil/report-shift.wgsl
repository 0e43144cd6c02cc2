// Puts the regions' shift of largest magnitude into the state. Each is the mean of `earlier` plus that of `totals`.
// #include "../../stopping/state.wgsl"
struct Params { regions: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> volumes: array<Real>;
@group(0) @binding(2) var<storage> totals: array<Real>;
@group(0) @binding(3) var<storage> earlier: array<Real>;
@group(0) @binding(4) var<storage, read_write> state: State;

var<workgroup> candidates: array<vec2f, 64>;

fn larger(a: vec2f, b: vec2f) -> vec2f { return select(a, b, abs(b.x + b.y) > abs(a.x + a.y)); }

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
  var best = vec2f();
  for (var region = lane; region < params.regions; region += 64u) {
    let first = div(earlier[2u * region], volumes[region]);
    let rest = add(sub(first, real(high(first))), div(totals[2u * region], volumes[region]));
    // In df64 the first mean is good to its low word, so two f32 words hold the sum.
    best = larger(best, vec2f(high(first), high(rest)));
  }
  candidates[lane] = best;
  workgroupBarrier();
  if (lane > 0u || halted()) { return; }
  for (var other = 1u; other < 64u; other++) { best = larger(best, candidates[other]); }
  state.shiftHigh = best.x;
  state.shiftLow = best.y;
}
