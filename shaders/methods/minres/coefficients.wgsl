// Finishes α or β of a Lanczos step, and derives MINRES's next coefficients.
// #include "../../stopping/state.wgsl"
// #include "../../vectors/scalar.wgsl"
// #include "../../vectors/total.wgsl"
struct Params { count: u32, stage: u32, roundoff: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> partials: array<Real>;
@group(0) @binding(2) var<storage, read_write> scalars: Scalars;
@group(0) @binding(3) var<storage, read_write> state: State;

// As SLOT in src/methods/minres/kernels.ts. A Lanczos vector q, and z = M·q, are stored times their β.
struct Scalars {
  one: Real,
  zero: Real,
  // The power of two that brings the first residual near 1.
  gain: Real,
  // The coefficients of the vectors' updates.
  ofOlderQ: Real,
  ofQ: Real,
  overBeta: Real,
  ofOlderW: Real,
  ofW: Real,
  ofZ: Real,
  stepLength: Real,
  ofR: Real,
  ofNewQ: Real,
  alpha: Real,
  // The latest reflection, what it leaves in the next column, and the residual in the norm of M.
  cosine: Real,
  sine: Real,
  deltaBar: Real,
  epsilon: Real,
  phiBar: Real,
  // The largest column of the tridiagonal matrix so far.
  norm: Real,
  // The inner products of the latest two w, in the norm of M⁻¹. The longest w is about ‖A⁻¹‖.
  wSquare: Real,
  olderWSquare: Real,
  wProduct: Real,
  // 1 once x no longer changes.
  rest: Real,
}

const OPEN = 0u;
const FIRST_BETA = 1u;
const NEXT_ALPHA = 3u;
const BETA = 4u;
// The twin gives the reason.
const NOISE = 2.0;

fn open() {
  var s = Scalars();
  s.one = real(1.0);
  s.gain = real(state.normScale);
  s.cosine = real(-1.0);
  scalars = s;
}

fn reflectColumn(beta: Real) {
  var s = scalars;
  let overBeta = inverse(beta);
  let delta = add(mul(s.cosine, s.deltaBar), mul(s.sine, s.alpha));
  let gammaBar = sub(mul(s.sine, s.deltaBar), mul(s.cosine, s.alpha));
  s.deltaBar = neg(mul(s.cosine, beta));
  s.norm = real(max(high(s.norm), max(abs(high(s.alpha)), high(beta))));
  let slope = max(abs(high(gammaBar)), abs(high(s.deltaBar)));
  let gamma = hypotenuse(gammaBar, beta);
  let shares = vec2f(high(delta), high(s.epsilon));
  let products = shares.x * vec2f(high(s.wSquare), high(s.wProduct)) + shares.y * vec2f(high(s.wProduct), high(s.olderWSquare));
  let size = sqrt(1.0 + max(0.0, dot(shares, products)));
  let rests = high(s.rest) != 0.0 || min(slope, high(gamma) / size) <= NOISE * params.roundoff * high(s.norm);
  let overGamma = choose(inverse(gamma), Real(), rests);
  let wLength = size * high(overGamma);
  s.olderWSquare = s.wSquare;
  s.wSquare = real(wLength * wLength);
  s.wProduct = real(-products.x * high(overGamma));
  s.rest = real(f32(rests));
  s.ofOlderW = neg(mul(s.epsilon, overGamma));
  s.ofW = neg(mul(delta, overGamma));
  s.ofZ = mul(s.overBeta, overGamma);
  s.epsilon = mul(s.sine, beta);
  s.cosine = mul(gammaBar, overGamma);
  s.sine = choose(mul(beta, overGamma), real(1.0), rests);
  s.stepLength = mul(s.cosine, s.phiBar);
  s.phiBar = mul(s.sine, s.phiBar);
  s.ofR = mul(s.sine, s.sine);
  s.ofNewQ = neg(mul(s.stepLength, overGamma));
  s.ofOlderQ = neg(mul(beta, s.overBeta));
  s.overBeta = overBeta;
  scalars = s;
}

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
  let sum = totalOf(lane, 0u, 1u);
  if (lane != 0u || state.halted != 0.0) { return; }
  let stage = params.stage;
  if (stage == OPEN) {
    open();
  } else if (stage == NEXT_ALPHA && high(scalars.rest) != 0.0 && state.settles != 0.0) {
    state.halted = SETTLED;
  } else if (!finite(high(sum))) {
    state.halted = DIVERGED;
  } else if (stage != FIRST_BETA && stage != BETA) {
    scalars.alpha = mul(mul(sum, scalars.overBeta), scalars.overBeta);
    scalars.ofQ = neg(mul(scalars.alpha, scalars.overBeta));
  } else if (high(sum) < -LEAST_SQUARE) {
    state.halted = BREAKDOWN;
  } else if (stage == FIRST_BETA) {
    scalars.overBeta = inverse(root(sum));
    scalars.phiBar = div(root(sum), scalars.gain);
  } else {
    reflectColumn(root(sum));
  }
}
