// Decides from the true ‖r‖, ‖Aᵀr‖ and ‖x‖ whether x is the least-squares solution. The twin gives the reasons.
// #include "scalars.wgsl"
// #include "../../stopping/state.wgsl"
// #include "../../vectors/total.wgsl"
struct Params { count: u32, roundoff: f32, largest: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> partials: array<Real>;
@group(0) @binding(2) var<storage> scalars: Scalars;
@group(0) @binding(3) var<storage, read_write> state: State;

const TRUSTED_ERROR = 1e-2;

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
  let gradientSquare = high(totalOf(lane, 1u, 3u));
  let sizeSquare = high(totalOf(lane, 2u, 3u));
  let rest = high(scalars.rest);
  let ended = state.halted == SETTLED || (state.halted == 0.0 && rest != 0.0);
  if (lane != 0u || !ended || state.settles == 0.0 || !finite(gradientSquare) || !finite(sizeSquare)) { return; }
  let p = params;
  let gradient = sqrt(gradientSquare) / p.largest;
  let extent = p.largest * sqrt(sizeSquare) + state.rhsNorm;
  let noise = FEW_ROUNDINGS * p.roundoff * extent;
  let condition = min(p.largest / high(scalars.sigma), 1e15);
  let trusted = p.roundoff * condition * (extent + condition * state.residual) <= TRUSTED_ERROR * extent;
  var solved = trusted && gradient <= noise;
  if (state.tolerance != 0.0) {
    solved = (trusted || rest == AT_TOLERANCE) && gradient <= state.tolerance && state.residual > noise;
  }
  if (solved) { state.halted = LEAST_SQUARES; }
}
