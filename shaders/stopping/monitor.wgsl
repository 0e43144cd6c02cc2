// Finishes a residual norm, records it, and decides whether the lane halts. The rules are in docs/stopping.md.
// #include "state.wgsl"
// #include "../vectors/total.wgsl"
struct Params {
  count: u32,
  mode: u32,
  kind: u32,
  trusted: u32,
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
const OPEN = 4u;
const LOADED_NORM = 5u;
const CORRECTION = 0u;
const RECURRENCE = 2u;
const HUGE = 1e30;
// A residual this many times its start has blown up.
const BLOW_UP = 1e10;
// A residual within this factor of the bound on its rounding may be nothing else.
const NEAR_FLOOR = 256.0;
// max|x| has moved if it has changed by more roundings than this.
const MOVED = 64.0;
// Steps that shrink more slowly than this are noise, and are not extrapolated further.
const SLOWEST_RATE = 0.8;
// Steps of an unproved M that stop shrinking are noise only within this factor of the goal; larger ones are a slow mode.
const NOISY_STEP = 2048.0;
// Without a proved M, a Krylov step may be this much smaller than the error.
const SHORT_STEP = 16.0;
// The idle iterations after which corrections, and relaxation, have stalled.
const IDLE_CORRECTIONS = 3.0;
const IDLE_SWEEPS = 20.0;

// Counts the iterations since `measure` last fell below `enough` times its best, or max|x| last moved. A slow method
// is allowed an eighth of its run more.
fn idleFor(measure: f32, enough: f32) -> f32 {
  let moved = params.kind != CORRECTION && abs(state.size - state.sizeAtBest) > MOVED * params.roundoff * state.size;
  state.sinceBest += 1.0;
  if (measure < enough * state.best || moved) {
    state.best = measure;
    state.sizeAtBest = state.size;
    state.sinceBest = 0.0;
  }
  return state.sinceBest - state.iteration / 8.0;
}

// Steps that shrink by ρ leave an error of ρ / (1 − ρ) times the last one.
fn errorAfter(step: f32, lastStep: f32) -> f32 {
  let rate = clamp(select(0.0, step / max(lastStep, 1e-37), lastStep > 0.0), params.contraction, SLOWEST_RATE);
  return step * rate / (1.0 - rate);
}

fn correctionEnd(goal: f32) -> f32 {
  if (state.correction <= goal) { return SETTLED; }
  let idle = idleFor(state.step, 0.95) >= IDLE_CORRECTIONS;
  return select(0.0, STALLED, idle && (params.trusted != 0u || state.step <= NOISY_STEP * goal));
}

fn recurrenceEnd(goal: f32) -> f32 {
  let spent = state.step <= goal / SHORT_STEP && state.residual <= params.roundoff * state.rhsNorm;
  return select(0.0, SETTLED, select(spent, state.step <= 2.0 * goal, params.trusted != 0u));
}

fn stagnationEnd(residualFloor: f32) -> f32 {
  return select(0.0, STALLED, idleFor(state.residual, 1.0) >= IDLE_SWEEPS && state.residual <= NEAR_FLOOR * residualFloor);
}

// Whether the iteration has blown up or reached the precision's limit.
fn naturalEnd() -> f32 {
  let p = params;
  let goal = max(max(p.goal, state.goal) * state.size, state.enough);
  let residualFloor = p.roundoff * (p.floorFactor * state.size + state.rhsNorm);
  if (state.residual > max(BLOW_UP * max(state.startResidual, state.rhsNorm), NEAR_FLOOR * residualFloor)) { return DIVERGED; }
  if (p.kind == RECURRENCE) { return recurrenceEnd(goal); }
  if (p.kind == CORRECTION) { return correctionEnd(goal); }
  return stagnationEnd(residualFloor);
}

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
  let sum = high(totalOf(lane, 0u, 1u));
  let mode = params.mode;
  if (lane != 0u || (state.halted != 0.0 && mode != CHECK)) { return; }
  var norm = select(3e38, sqrt(sum) / select(state.normScale, 1.0, mode == CHECK || mode == LOADED_NORM), finite(sum));
  if (mode == OPEN && state.hasGuess == 0.0) { norm = state.rhsNorm; }
  if (mode == RHS_NORM || mode == LOADED_NORM) {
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
  if (mode == START || mode == OPEN) {
    if (state.iteration == 0.0) { state.startResidual = norm; }
    // A recurrence keeps the rounding errors of its start, so from a bad guess it would end short of the precision.
    if (params.kind == RECURRENCE && state.mayDropGuess != 0.0 && norm > 2.0 * state.rhsNorm) {
      state.hasGuess = 0.0;
      state.normScale = 1.0;
    }
    state.step = 0.0;
    state.correction = UNKNOWN;
    state.best = 3e38;
    state.sinceBest = 0.0;
  } else {
    if (params.kind == CORRECTION) { state.correction = errorAfter(step, state.step); }
    state.step = step;
    if (state.iteration == 0.0) { state.firstStep = step; }
    state.history[u32(state.iteration) & 255u] = norm;
    state.iteration += 1.0;
    if (state.settles != 0.0) { limit = naturalEnd(); }
  }
  let overflowed = norm > HUGE || !finite(state.size) || state.size > HUGE;
  state.halted = select(select(limit, MET_TOLERANCE, norm <= state.tolerance), DIVERGED, overflowed);
}
