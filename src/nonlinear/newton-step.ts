// One step of the inexact Newton method: solve J·δ ≈ r, and search along δ.
import { largestMagnitude } from '../base/precision.js';
import { difference, type Fault, type Iterate } from './equation.js';
import type { Subject } from './error-estimate.js';
import { searchLine } from './line-search.js';
import { balanceRegions, regularSlopes } from './sealed-regions.js';

export interface Step {
  to: Iterate;
  /** max|δ|, before the search. */
  size: number;
  /** The share of the residual that an exact linear solve would have left. */
  ratio: number;
  /** The residual of u + t·δ before that sum was rounded. A would make that rounding look n² times as large. */
  unrounded(): Float64Array;
}

export interface Attempt {
  /** Absent if the search found none. */
  step?: Step;
  /** δ, if the linear solve gave one. */
  direction?: Float64Array;
  fault?: Fault;
}

/** `forcing` is the linear solve's relative tolerance. */
export async function newtonStep(subject: Subject, start: Iterate, forcing: number): Promise<Attempt> {
  const balanced = balanceRegions(subject.equation, subject.rhs, start);
  if (!balanced) return linearStep(subject, start, forcing);
  const { step = { to: balanced, size: 0, ratio: 1, unrounded: () => balanced.residual }, ...rest } =
    balanced.norm > 0 ? await linearStep(subject, balanced, forcing) : {};
  const size = step.size + largestMagnitude(difference(balanced.u, start.u));
  return { ...rest, step: { ...step, size } };
}

async function linearStep(
  { equation, jacobian, rhs, lifetime }: Subject,
  from: Iterate,
  forcing: number,
): Promise<Attempt> {
  const slopes = regularSlopes(equation, from.slopes);
  const { x: step, solved } = await jacobian.solve(slopes, from.residual, forcing, lifetime);
  const size = largestMagnitude(step);
  if (!(size > 0 && size < Infinity) || (!solved && step.some(Number.isNaN))) return {};
  const defect = solved
    ? undefined
    : equation.remainder(
        from.residual.map((r, i) => r - slopes[i] * step[i]),
        step,
      );

  const { found, fault } = searchLine(equation, from, { step, slopes, defect });
  if (!found) return { direction: step, fault };
  const to = equation.iterate(rhs, found);
  if (to.norm === Infinity) return { direction: step, fault };
  const { length, ratio } = found;
  const unrounded = () =>
    equation.remainder(
      difference(from.residual, difference(to.values, from.values)),
      length === 1 ? step : step.map((change) => length * change),
    );
  return { step: { to, size, ratio, unrounded }, direction: step, fault };
}
