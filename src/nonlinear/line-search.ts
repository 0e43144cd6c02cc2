// How far to go along a Newton step δ: Armijo's test on the residual's norm, with backtracking.
//
// The residual at u + t·δ is taken as (1 − t)·r + t·defect − (value(u + t·δ) − value(u) − t·slope·δ), which needs no
// stencil. The defect r − J·δ is left out if the linear solve met its tolerance: what remains of it then is mostly
// A times the rounding of δ, which is large on a fine grid and says nothing about the step.
import { largestMagnitude, UNIT_ROUNDOFF } from '../base/precision.js';
import { moved, normOf, type Equation, type Fault, type Iterate } from './equation.js';

export interface Direction {
  step: Float64Array;
  /** Those of the J that was solved with. */
  slopes: Float64Array;
  defect?: Float64Array;
}

export interface Trial {
  length: number;
  u: Float64Array;
  values: Float64Array;
  /** The residual's norm over that at the start. */
  ratio: number;
}

export interface Search {
  /** Absent if no length lowers the residual. */
  found?: Trial & { slopes: Float64Array };
  /** The nearest NaN that cut the step short. */
  fault?: Fault;
}

const SUFFICIENT_DECREASE = 1e-4;
/** Enough to come back from a step that is 1e70 times too long. */
const MAX_CUTS = 64;
/** A step this short that changes the residual this little shows that the direction leads uphill. */
const HOPELESS = { length: 1e-6, ratio: 1.001 };
const MAX_BISECTIONS = 5;
/** From far above the root of a power or an exponential, a whole step leaves between 1/4 and 1/e of the residual. */
const SLOW = 0.24;
const LONGEST = 4;
const ROUNDINGS = 4;

export function searchLine(equation: Equation, from: Iterate, direction: Direction): Search {
  const scratch = new Float64Array(from.u.length);
  let fault: Fault | undefined;
  const isFinite = (met: Fault | undefined) => {
    if (met && Number.isNaN(met.result)) fault = met;
    return !met;
  };
  function attempt(length: number): Trial {
    const u = moved(from.u, length, direction.step);
    const values = new Float64Array(u.length);
    const finite = isFinite(equation.evaluate('value', u, values));
    const ratio = finite ? normOf(predict(from, direction, length, values, scratch)) / from.norm : Infinity;
    return { length, u, values, ratio };
  }
  const decreases = ({ length, ratio }: Trial) => ratio < 1 - SUFFICIENT_DECREASE * length;
  const shortest = (UNIT_ROUNDOFF.f64 * largestMagnitude(from.u)) / largestMagnitude(direction.step);
  const slopes = new Float64Array(from.u.length);

  for (let cuts = 0, length = 1, tooLong = 1; cuts < MAX_CUTS; cuts++) {
    let trial = attempt(length);
    if (decreases(trial) || (cuts === 0 && trial.ratio * from.norm <= roundingOf(from, scratch))) {
      if (cuts > 0) trial = bisect(attempt, trial, tooLong);
      else if (trial.ratio > SLOW) {
        // With a negative slope there may be other solutions, to which a longer step could leap.
        if (from.slopes.every((slope) => slope >= 0)) trial = extend(attempt, trial);
        if (trial.length === 1 && trial.ratio > 1 / 2) trial = better(trial, attempt(1 / 2));
      }
      if (isFinite(equation.evaluate('derivative', trial.u, slopes))) return { found: { ...trial, slopes }, fault };
    } else if (length < HOPELESS.length && trial.ratio < HOPELESS.ratio) break;
    tooLong = length;
    length /= 2 ** Math.min(4, cuts + 1);
    if (length < shortest) break;
  }
  return { fault };
}

function predict(
  from: Iterate,
  { step, slopes, defect }: Direction,
  t: number,
  values: Float64Array,
  into: Float64Array,
) {
  const { residual, values: before } = from;
  for (let i = 0; i < into.length; i++) {
    into[i] = (1 - t) * residual[i] + (defect ? t * defect[i] : 0) - (values[i] - before[i] - t * slopes[i] * step[i]);
  }
  return into;
}

/** The residual that the rounding of the term and of its argument may leave. */
function roundingOf({ u, values, slopes }: Iterate, scratch: Float64Array): number {
  for (let i = 0; i < u.length; i++) scratch[i] = Math.abs(values[i]) + Math.abs(slopes[i] * u[i]);
  return ROUNDINGS * UNIT_ROUNDOFF.f64 * normOf(scratch);
}

/** A steep term is felt only near the length at which it overshoots, so a cut may have fallen far short of the best. */
function bisect(attempt: (length: number) => Trial, best: Trial, tooLong: number): Trial {
  for (let n = 0; n < MAX_BISECTIONS && best.ratio > 1 / 2; n++) {
    const trial = attempt((best.length + tooLong) / 2);
    if (trial.ratio < best.ratio) best = trial;
    else tooLong = trial.length;
  }
  return best;
}

const better = (a: Trial, b: Trial) => (b.ratio < a.ratio ? b : a);

function extend(attempt: (length: number) => Trial, best: Trial): Trial {
  while (best.length < LONGEST) {
    const trial = attempt(2 * best.length);
    if (!(trial.ratio < best.ratio)) break;
    best = trial;
  }
  return best;
}
