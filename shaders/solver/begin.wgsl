// Resets the state and settles the scale: that of the first load if the right-hand side is near enough to 1 there.
// #include "request.wgsl"
// #include "../stopping/state.wgsl"
struct Params { slack: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> request: Request;
@group(0) @binding(2) var<storage, read_write> peaks: array<f32>;
@group(0) @binding(3) var<storage, read_write> state: State;

const NONE = -100000.0;

fn exponentOrNone(peak: f32, offset: f32) -> f32 {
  return select(f32(exponentOf(peak)) + offset, NONE, bitcast<u32>(peak) == 0u);
}

@compute @workgroup_size(1)
fn main() {
  let rhs = max(exponentOrNone(peaks[2], request.rhsExponent), request.liftExponent);
  let guess = select(NONE, exponentOrNone(peaks[3], request.guessExponent), request.hasGuess != 0.0);
  // A guess 2^80 times the right-hand side would push that out of range, and is worse than none.
  let hasGuess = guess > NONE && (rhs == NONE || guess - rhs <= 80.0);
  var ideal = select(rhs, max(rhs, guess - 40.0), hasGuess);
  if (rhs == NONE) { ideal = select(request.rhsExponent, guess, hasGuess); }
  // The load has squared the right-hand side as it was.
  let tiny = rhs > NONE && request.rhsExponent - rhs > params.slack;
  let reloads = tiny || abs(ideal - request.rhsExponent) > params.slack || guess - request.rhsExponent > 40.0 || (guess > NONE && !hasGuess);
  let exponent = select(request.rhsExponent, ideal, reloads);
  let usable = finite(peaks[2]) && finite(peaks[3]) && (request.encoded != 0.0 || finite(peaks[4]));
  state.halted = select(NOT_FINITE, 0.0, usable);
  state.normScale = powerOfTwo(i32(exponent - ideal));
  state.exponent = exponent;
  state.reloads = f32(reloads);
  state.hasGuess = f32(hasGuess);
  state.mayDropGuess = request.encoded;
  state.shiftHigh = 0.0;
  state.shiftLow = 0.0;
  state.rtol = request.rtol;
  state.tolerance = request.atolMantissa * powerOfTwo(min(i32(request.atolExponent - exponent), 120));
  state.settles = request.settles;
  state.goal = request.goal;
  state.enough = 0.0;
  state.iteration = 0.0;
  let shift = i32(request.rhsExponent - exponent);
  state.sourcePeak = peaks[2] * powerOfTwo(shift / 2) * powerOfTwo(shift - shift / 2);
  // What a buffer holds is exact. The host knows better of its own arrays.
  state.bias = select(UNKNOWN, 0.0, request.encoded != 0.0);
  state.correction = UNKNOWN;
  state.sensitivity = UNKNOWN;
  for (var slot = 0; slot < 5; slot++) { peaks[slot] = 0.0; }
}
