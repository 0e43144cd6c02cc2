// Puts the regions' shift of largest magnitude into the state.
// #include "facts.wgsl"
// #include "../../stopping/state.wgsl"
@group(0) @binding(0) var<storage> facts: array<u32>;
@group(0) @binding(1) var<storage> roots: array<u32>;
@group(0) @binding(2) var<storage> means: array<Real>;
@group(0) @binding(3) var<storage, read_write> state: State;

var<workgroup> candidates: array<Real, 64>;

fn larger(a: Real, b: Real) -> Real { return choose(a, b, abs(high(b)) > abs(high(a))); }

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
  var best = Real();
  for (var region = lane; region < facts[REGIONS]; region += 64u) {
    best = larger(best, means[3u * ((roots[region] - 1u) >> 1u) + 1u]);
  }
  candidates[lane] = best;
  workgroupBarrier();
  if (lane > 0u) { return; }
  for (var other = 1u; other < 64u; other++) { best = larger(best, candidates[other]); }
  state.shiftHigh = high(best);
  state.shiftLow = low(best);
}
