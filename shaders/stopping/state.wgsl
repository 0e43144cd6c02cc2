// A solve's progress, on the device. It is all f32, so that one read-back decodes it. Norms are in scaled units.
struct State {
  // These four are the Control that every kernel sees.
  halted: f32,
  zero: f32,
  normScale: f32,
  hasGuess: f32,
  // The unknowns are stored times 2^−exponent. With `reloads`, that is not the scale of the first load.
  exponent: f32,
  reloads: f32,
  // 1 under `encode`, where no host is at hand to restart a method.
  mayDropGuess: f32,
  // The constant of largest magnitude that was taken from a singular region's right-hand side, as two words.
  shiftHigh: f32,
  shiftLow: f32,
  rhsNorm: f32,
  rtol: f32,
  tolerance: f32,
  // 0 for a fixed count of iterations, which ignores the precision's limit.
  settles: f32,
  // A relative error that is good enough, where that is more than the precision's limit.
  goal: f32,
  // An absolute one: a time step needs its increment only to a rounding of the state.
  enough: f32,
  iteration: f32,
  residual: f32,
  startResidual: f32,
  // max|x|, and the largest change in x of the latest and the first iteration.
  size: f32,
  step: f32,
  firstStep: f32,
  // The smallest measure of progress so far, and the iterations since, with max|x| at that time.
  best: f32,
  sizeAtBest: f32,
  sinceBest: f32,
  // For the error estimate: max|f|, the bias of its rounding, the error that the iteration has left, and max A⁻¹|b|.
  sourcePeak: f32,
  bias: f32,
  correction: f32,
  sensitivity: f32,
  // `halted`, while assess.wgsl borrows it.
  ending: f32,
  // The residuals of the latest iterations, as a ring.
  history: array<f32, 256>,
}

// Values of `halted`, as in src/stopping/state.ts.
const MET_TOLERANCE = 1.0;
const SETTLED = 2.0;
const STALLED = 3.0;
const DIVERGED = 4.0;
const BREAKDOWN = 5.0;
const ZERO_RHS = 6.0;
const NOT_FINITE = 7.0;
const LEAST_SQUARES = 8.0;

// A magnitude that has not been measured.
const UNKNOWN = 3e38;
