// Finishes the sums of gram.wgsl and derives the next coefficients of BiCG or BiCGSTAB. Where a divisor vanishes, the
// method begins again with the residual as its shadow; only if that does not help has it broken down.
// #include "../../stopping/state.wgsl"
// #include "../../vectors/total.wgsl"
struct Params { count: u32, stage: u32, first: u32, roundoff: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> partials: array<Real>;
@group(0) @binding(2) var<storage, read_write> scalars: Scalars;
@group(0) @binding(3) var<storage, read_write> state: State;

// As SLOT in src/methods/bicg/kernels.ts.
struct Scalars {
  one: Real,
  // The shadow's share of itself and of the residual: 1 and 0, or 0 and 1 to begin again.
  keep: Real,
  reset: Real,
  alpha: Real,
  minusAlpha: Real,
  beta: Real,
  minusBetaOmega: Real,
  omega: Real,
  minusOmega: Real,
  // 0 once the residual is used up: the method then stands still.
  rho: Real,
  // 1 in the first iteration after a beginning.
  fresh: Real,
}

const BICG_DIRECTION = 0u;
const BICGSTAB_DIRECTION = 1u;
const STEP_LENGTH = 2u;
const TINY = 1e-33;

fn ratio(a: Real, b: Real) -> Real {
  let divisible = abs(high(b)) > TINY / 4096.0;
  return choose(Real(), div(a, choose(real(1.0), b, divisible)), divisible);
}

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
  let ab = totalOf(lane, 0u, 3u);
  let aa = totalOf(lane, 1u, 3u);
  let bb = totalOf(lane, 2u, 3u);
  if (lane != 0u || state.halted != 0.0) { return; }
  if (!finite(high(aa))) {
    state.halted = DIVERGED;
    return;
  }
  let p = params;
  let vanishes = abs(high(ab)) <= p.roundoff * sqrt(high(aa)) * sqrt(high(bb));
  var s = scalars;
  var again = high(s.reset) != 0.0;
  if (p.stage <= BICGSTAB_DIRECTION) {
    let stabilised = p.stage == BICGSTAB_DIRECTION;
    // The shadow is reset to a, after this kernel. BiCG's start has already given it one.
    again = again || vanishes || (stabilised && p.first != 0u);
    let fresh = again || p.first != 0u;
    let rho = choose(choose(ab, aa, again), Real(), high(aa) < TINY);
    let growth = choose(real(1.0), ratio(s.alpha, s.omega), stabilised);
    s.beta = choose(mul(ratio(rho, s.rho), growth), Real(), fresh);
    s.minusBetaOmega = choose(neg(mul(s.beta, s.omega)), Real(), fresh);
    s.rho = rho;
    s.fresh = real(f32(fresh));
  } else if (p.stage == STEP_LENGTH) {
    again = vanishes && high(s.rho) != 0.0;
    if (again && high(s.fresh) != 0.0) { state.halted = BREAKDOWN; }
    s.alpha = choose(ratio(s.rho, ab), Real(), again);
    s.minusAlpha = neg(s.alpha);
  } else {
    s.omega = choose(ratio(ab, aa), Real(), vanishes || high(s.rho) == 0.0);
    s.minusOmega = neg(s.omega);
    again = again || high(s.omega) == 0.0;
  }
  s.one = real(1.0);
  s.keep = real(f32(!again));
  s.reset = real(f32(again));
  scalars = s;
}
