// Steers the two trial steps that end a solve, and reports on it. The formulas are those of src/stopping/estimate.ts.
// #include "known.wgsl"
// #include "state.wgsl"
struct Params {
  stage: u32,
  resistance: f32,
  condition: f32,
  roundoff: f32,
  delivered: f32,
  limit: f32,
  unrefined: u32,
  // 0 where no estimate is made, and the halt alone gives the status.
  estimates: u32,
  // Whether a default count of iterations that runs out has done all that the method can.
  direct: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> state: State;
@group(0) @binding(2) var<storage, read_write> peaks: array<f32>;
@group(0) @binding(3) var<storage, read_write> report: array<f32>;
@group(0) @binding(4) var<storage> known: Known;

const BEFORE_CORRECTION = 0u;
const BEFORE_SENSITIVITY = 1u;
const SKIPPED = -1.0;
const SAFETY = 2.0;
const ROUNDINGS = 8.0;
const DIRECT_ROUNDINGS = 16.0;
const UNDERFLOW = 1e-17;
const RECURRENCE_RATE = 0.5;

// Products and sums stop at UNKNOWN, since a compiler may assume that infinity does not occur.
fn times(a: f32, b: f32) -> f32 { return select(a * b, UNKNOWN, b >= UNKNOWN / max(a, 1.0)); }
fn plus(a: f32, b: f32) -> f32 { return min(a, UNKNOWN - b) + b; }

fn scaled(value: f32, exponent: f32) -> f32 { return value * powerOfTwo(min(i32(exponent - state.exponent), 126)); }

fn sizeOf() -> f32 { return max(state.size, scaled(known.held, known.heldExponent)); }

fn correctionOf() -> f32 {
  let steady = known.even != 0.0 && state.hasGuess == 0.0 && state.step > 0.0;
  return select(state.correction, state.step * max(RECURRENCE_RATE, known.contraction), state.correction >= UNKNOWN && steady);
}

fn iterationError() -> f32 {
  let byResidual = select(UNKNOWN, times(known.reach, state.residual + UNDERFLOW), known.worstReach < UNKNOWN);
  let byStep = select(correctionOf(), UNDERFLOW * sqrt(known.reach), correctionOf() == 0.0);
  return select(byResidual, min(byResidual, times(SAFETY, byStep)), known.trusted != 0.0);
}

fn roundingError() -> f32 {
  let p = params;
  if (p.condition >= UNKNOWN) { return UNKNOWN; }
  if (p.condition > 0.0) { return times(SAFETY * p.roundoff * p.condition, state.size); }
  var sensitivity = state.sensitivity;
  if (known.worstReach < UNKNOWN) {
    let atWorst = times(known.worstReach, state.sourcePeak);
    let ifSparse = plus(times(state.rhsNorm, p.resistance), times(known.reach, abs(state.shiftHigh)));
    let unbiased = min(times(known.reach, state.sourcePeak), ifSparse);
    let atRandom = select(UNKNOWN, plus(unbiased, times(known.worstReach, state.bias)), known.even != 0.0);
    sensitivity = min(sensitivity, plus(min(atWorst, atRandom), scaled(known.flux, known.fluxExponent)));
  }
  return times(SAFETY * p.roundoff, sensitivity);
}

fn relativeError() -> f32 {
  let p = params;
  if (state.ending == ZERO_RHS) { return 0.0; }
  if (p.estimates == 0u || state.ending == DIVERGED || state.ending == NOT_FINITE) { return UNKNOWN; }
  let returned = select(0.0, p.roundoff * known.reach, known.worstReach < UNKNOWN && p.condition == 0.0);
  let ownRounding = p.delivered + p.roundoff * (ROUNDINGS + select(returned, DIRECT_ROUNDINGS, p.unrefined != 0u));
  let size = sizeOf();
  let error = plus(plus(iterationError(), roundingError()), times(ownRounding, size));
  if (error >= size) { return select(UNKNOWN, 0.0, error == 0.0); }
  return error / (size - error);
}

// As the docs number them: converged, max-iterations, precision-limit, diverged, breakdown, input not finite.
fn statusOf(error: f32) -> f32 {
  let ending = state.ending;
  if (ending == NOT_FINITE) { return 5.0; }
  if (ending == DIVERGED) { return 3.0; }
  let finished = ending != STALLED && ending != BREAKDOWN && (ending != 0.0 || params.direct != 0u);
  let accurate = select(finished, error <= params.limit, params.estimates != 0u);
  if (accurate && (ending != 0.0 || state.settles != 0.0)) { return 0.0; }
  return select(select(2.0, 4.0, ending == BREAKDOWN), 1.0, ending == 0.0);
}

@compute @workgroup_size(1)
fn main() {
  let p = params;
  // A trial step that was skipped, or that broke down, has measured nothing.
  let measured = state.halted == 0.0 && finite(peaks[0]);
  let response = times(1.0 / (1.0 - known.contraction), peaks[0]);
  peaks[0] = 0.0;
  if (p.stage == BEFORE_CORRECTION) { state.ending = state.halted; }
  let usable = known.trusted != 0.0 && state.ending != ZERO_RHS && state.ending != DIVERGED && state.ending != NOT_FINITE;
  if (p.stage == BEFORE_CORRECTION) {
    // A direct solve's first step is the whole solution, and says next to nothing of its error.
    let byDefault = p.direct != 0u && known.contraction > 0.0 && state.settles != 0.0 && state.ending == 0.0;
    let unmeasured = correctionOf() >= UNKNOWN || ((p.condition > 0.0 || byDefault) && state.iteration <= 1.0);
    state.halted = select(SKIPPED, 0.0, usable && unmeasured);
  } else if (p.stage == BEFORE_SENSITIVITY) {
    if (measured) { state.correction = response; }
    let loose = p.condition == 0.0 && p.unrefined == 0u && roundingError() > max(0.5 * p.limit * sizeOf(), iterationError());
    state.halted = select(SKIPPED, 0.0, usable && loose);
  } else {
    if (measured) { state.sensitivity = response; }
    state.halted = state.ending;
    let error = relativeError();
    let started = state.ending != ZERO_RHS && state.ending != NOT_FINITE;
    report[0] = statusOf(error);
    report[1] = state.iteration;
    report[2] = select(0.0, state.residual / max(state.rhsNorm, 1e-37), started);
    report[3] = select(bitcast<f32>(0x7f800000u | guard), error, error < UNKNOWN);
  }
}
