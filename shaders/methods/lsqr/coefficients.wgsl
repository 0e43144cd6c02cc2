// Finishes ‖u‖ or ‖v‖, and derives LSQR's next coefficients.
// #include "scalars.wgsl"
// #include "../../stopping/state.wgsl"
// #include "../../vectors/scalar.wgsl"
// #include "../../vectors/total.wgsl"
struct Params { count: u32, stage: u32, roundoff: f32, largest: f32, least: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> partials: array<Real>;
@group(0) @binding(2) var<storage, read_write> scalars: Scalars;
@group(0) @binding(3) var<storage, read_write> squares: f32;
@group(0) @binding(4) var<storage, read_write> state: State;

const OPEN = 0u;
const OPENING_LEFT = 1u;
const NEXT_LEFT = 3u;
const RIGHT = 4u;
// The twin gives the reasons.
const NOISE = 2.0;
const ORTHOGONAL = 1e-5;

fn open() {
  var s = Scalars();
  s.one = real(1.0);
  s.gain = real(state.normScale);
  s.cosine = real(-1.0);
  // What is known of σ outlasts a restart.
  s.sigma = choose(scalars.sigma, real(params.least), state.iteration == 0.0);
  scalars = s;
}

fn afterLeft(beta: Real) {
  var s = scalars;
  s.overBeta = inverse(beta);
  s.ofV = neg(mul(beta, s.overAlpha));
  s.stepLength = Real();
  if (params.stage == OPENING_LEFT) {
    s.phiBar = div(beta, s.gain);
    s.firstPhiBar = s.phiBar;
  } else if (high(s.rest) == 0.0) {
    s.overRho = inverse(hypotenuse(s.rhoBar, beta));
    s.cosine = mul(s.rhoBar, s.overRho);
    s.sine = mul(beta, s.overRho);
    s.stepLength = mul(mul(s.cosine, s.phiBar), s.overRho);
    s.phiBar = mul(s.sine, s.phiBar);
    s.inverseSquare = real(high(s.inverseSquare) + high(s.wSquare) * high(s.overRho) * high(s.overRho));
    s.sigma = real(min(high(s.sigma), inverseSqrt(max(high(s.inverseSquare), LEAST_SQUARE))));
  }
  let estimate = high(s.phiBar) * state.normScale;
  squares = estimate * estimate;
  scalars = s;
}

fn reasonToRest(s: Scalars) -> f32 {
  let slope = abs(high(s.rhoBar));
  let residual = high(s.phiBar);
  let sigma = high(s.sigma);
  let rounding = params.roundoff * high(s.firstPhiBar);
  if (slope <= ORTHOGONAL * sigma && slope * residual <= sigma * state.tolerance) { return AT_TOLERANCE; }
  let usedUp = residual <= FEW_ROUNDINGS * rounding && slope * residual <= sigma * rounding / FEW_ROUNDINGS;
  return select(0.0, AT_ROUNDING, usedUp || slope <= NOISE * params.roundoff * params.largest);
}

fn afterRight(alpha: Real) {
  var s = scalars;
  s.overAlpha = inverse(alpha);
  s.ofU = neg(mul(alpha, s.overBeta));
  s.ofW = Real();
  if (high(s.rest) == 0.0) {
    s.ofW = neg(mul(mul(s.sine, alpha), s.overRho));
    s.wSquare = real(1.0 + high(s.ofW) * high(s.ofW) * high(s.wSquare));
    s.rhoBar = neg(mul(s.cosine, alpha));
    s.rest = real(reasonToRest(s));
  }
  scalars = s;
}

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
  let square = totalOf(lane, 0u, 1u);
  if (lane != 0u || state.halted != 0.0) { return; }
  let stage = params.stage;
  if (stage == OPEN) {
    open();
  } else if (stage == NEXT_LEFT && high(scalars.rest) != 0.0 && state.settles != 0.0) {
    state.halted = SETTLED;
  } else if (!finite(high(square))) {
    state.halted = DIVERGED;
  } else if (stage == RIGHT) {
    afterRight(root(square));
  } else {
    afterLeft(root(square));
  }
}
