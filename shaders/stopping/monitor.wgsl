// Finishes a residual norm, records it, and decides whether the lane halts. The rules are in docs/stopping.md.
// #include "state.wgsl"
// #include "../vectors/total.wgsl"
struct Params {
  count: u32,
  mode: u32,
  kind: u32,
  fast: u32,
  roundoff: f32,
  goal: f32,
  contraction: f32,
  floorFactor: f32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> partials: array<Real>;
@group(0) @binding(2) var<storage, read_write> state: State;
@group(0) @binding(3) var<storage, read_write> peaks: array<f32>;

const RHS_NORM = 0u;
const START = 1u;
const CHECK = 3u;
const CORRECTION = 0u;
const RECURRENCE = 2u;
const HUGE = 1e30;

// Counts the iterations since `measure` last fell below `enough` times its best, or max|x| last moved.
fn idleFor(measure: f32, enough: f32) -> f32 {
  let moved = params.kind != CORRECTION && abs(state.size - state.sizeAtBest) > 64.0 * params.roundoff * state.size;
  state.sinceBest += 1.0;
  if (measure < enough * state.best || moved) {
    state.best = measure;
    state.sizeAtBest = state.size;
    state.sinceBest = 0.0;
  }
  return state.sinceBest - state.iteration / 8.0;
}

// Whether the iteration has blown up or reached the precision's limit.
fn naturalEnd(lastStep: f32) -> f32 {
  let p = params;
  let goal = p.goal * state.size;
  let residualFloor = p.roundoff * (p.floorFactor * state.size + state.rhsNorm);
  if (state.residual > max(1e10 * max(state.startResidual, state.rhsNorm), 256.0 * residualFloor)) { return DIVERGED; }
  if (p.kind == RECURRENCE) {
    // A method that has taken an iteration for each bit is not fast on this problem, whatever it claims.
    if (p.fast == 0u || state.iteration > f32(-exponentOf(p.roundoff))) {
      return select(0.0, SETTLED, state.step <= goal / 16.0 && state.residual <= p.roundoff * state.rhsNorm);
    }
    let resting = state.step <= 2.0 * goal && state.residual <= residualFloor;
    state.sinceBest = select(0.0, state.sinceBest + 1.0, resting);
    // At high contrast the floor is above ‖b‖, and could hide a mode that the preconditioner misses.
    if (resting && state.residual <= state.rhsNorm / 1024.0) { return SETTLED; }
    return select(0.0, STALLED, state.sinceBest >= 6.0);
  }
  if (p.kind == CORRECTION) {
    // Steps that shrink by ρ leave an error of ρ / (1 − ρ) times the last one.
    let rate = clamp(select(0.0, state.step / max(lastStep, 1e-37), lastStep > 0.0), p.contraction, 0.8);
    if (state.step * rate <= goal * (1.0 - rate)) { return SETTLED; }
    return select(0.0, STALLED, idleFor(state.step, 0.95) >= 3.0 && state.step <= 2048.0 * goal);
  }
  return select(0.0, STALLED, idleFor(state.residual, 1.0) >= 20.0 && state.residual <= 256.0 * residualFloor);
}

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
  let sum = high(totalOf(lane, 0u, 1u));
  let mode = params.mode;
  if (lane != 0u || (state.halted != 0.0 && mode != CHECK)) { return; }
  let norm = select(3e38, sqrt(sum) / select(state.normScale, 1.0, mode == CHECK), finite(sum));
  if (mode == RHS_NORM) {
    state.rhsNorm = norm;
    if (norm == 0.0 && state.settles != 0.0 && state.tolerance == 0.0) { state.halted = ZERO_RHS; }
    state.tolerance = max(state.tolerance, state.rtol * norm);
    return;
  }
  let step = peaks[0];
  state.size = peaks[1];
  state.residual = norm;
  peaks[0] = 0.0;
  peaks[1] = 0.0;
  if (mode == CHECK) { return; }
  state.normScale = powerOfTwo(clamp(-exponentOf(norm), -100, 100));
  var limit = 0.0;
  if (mode == START) {
    if (state.iteration == 0.0) { state.startResidual = norm; }
    // A recurrence keeps the rounding errors of its start, so from a bad guess it would end short of the precision.
    if (params.kind == RECURRENCE && state.mayDropGuess != 0.0 && norm > 2.0 * state.rhsNorm) {
      state.hasGuess = 0.0;
      state.normScale = 1.0;
    }
    state.step = 0.0;
    state.best = 3e38;
    state.sinceBest = 0.0;
  } else {
    let lastStep = state.step;
    state.step = step;
    if (state.iteration == 0.0) { state.firstStep = step; }
    state.history[u32(state.iteration) & 255u] = norm;
    state.iteration += 1.0;
    if (state.settles != 0.0) { limit = naturalEnd(lastStep); }
  }
  let overflowed = norm > HUGE || !finite(state.size) || state.size > HUGE;
  state.halted = select(select(limit, MET_TOLERANCE, norm <= state.tolerance), DIVERGED, overflowed);
}
