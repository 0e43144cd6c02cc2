// Finishes a dot product and derives CG's next coefficient from it.
// #include "scalars.wgsl"
// #include "../../stopping/state.wgsl"
// #include "../../vectors/total.wgsl"
struct Params { count: u32, stage: u32, indefinite: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> partials: array<Real>;
@group(0) @binding(2) var<storage, read_write> scalars: Scalars;
@group(0) @binding(3) var<storage, read_write> state: State;

const FIRST_DIRECTION = 0u;
const STEP_LENGTH = 2u;
// Below this a residual is used up, and CG stands still instead of dividing 0 by 0.
const TINY = 1e-34;

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
  let sum = totalOf(lane, 0u, PARTS);
  var cross = Real();
  if (PARTS == 2u) { cross = totalOf(lane, 1u, PARTS); }
  if (lane != 0u || state.halted != 0.0) { return; }
  if (!finite(high(sum))) {
    state.halted = DIVERGED;
    return;
  }
  let last = scalars;
  let stepping = params.stage == STEP_LENGTH;
  // α = ρ / p·Ap and β = ρ / ρ₋₁; the flexible form has β = −z·Ap / p·Ap.
  var numerator = choose(sum, last.rho, stepping);
  var denominator = choose(last.rho, sum, stepping);
  if (PARTS == 2u) {
    numerator = neg(cross);
    denominator = last.curvature;
  }
  let alive = abs(high(last.rho)) > TINY && params.stage != FIRST_DIRECTION;
  var quotient = Real();
  if (alive && abs(high(denominator)) > TINY / 1024.0) { quotient = div(numerator, denominator); }
  // Far above ρ / ρ₋₁, the residual is rounding along the last direction, and β would cancel the new one: begin afresh.
  if (PARTS == 2u && abs(high(quotient) * high(last.rho)) > 8.0 * abs(high(sum))) { quotient = Real(); }
  if (stepping) {
    scalars.curvature = sum;
    scalars.alpha = quotient;
    if (alive && select(high(sum), abs(high(sum)), params.indefinite != 0u) <= 0.0) { state.halted = BREAKDOWN; }
  } else {
    scalars.rho = sum;
    scalars.beta = quotient;
  }
}
