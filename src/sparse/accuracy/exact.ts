// What the driver's audit needs to measure a sparse solve against the caller's own values.
import { exponentOf, largestMagnitude, type Precision } from '../../base/precision.js';
import { rowSizes } from '../../matrix/square-matrix.js';
import type { Blueprint, Exact } from '../../solver/system.js';
import type { Factored } from '../factoring.js';
import type { Survey } from '../survey.js';
import { augmentData } from './augmented.js';
import { exactResidual, normalise, scaledBy } from './exact-residual.js';
import { anchored, isBalanced } from './floating.js';
import { measureError, termSizes } from './measure.js';

/** A few solves with a factor of this many entries take milliseconds. */
const CHEAP_ENTRIES = 2 ** 20;
/** A floating system also counts as having a solution if x leaves no more than this ‖r‖ / ‖b‖. */
const CONSISTENT: Record<Precision, number> = { f32: 2.5e-4, df64: 1e-6, f64: 1e-6 };

const squareOf = (values: Float64Array) => values.reduce((sum, value) => sum + value * value, 0);

/** `factored` is of `survey.regular`, and `trusted` solves that too. */
export function exactOf(
  { snapshot, regular, floating, elements }: Survey,
  precision: Precision,
  factored: Factored | undefined,
  trusted: () => Blueprint,
): Exact {
  const { matrix, unit, rows, columns } = snapshot;
  return {
    residual(rhs, solution) {
      const { b, x, exponent } = normalise(unit, rhs, solution);
      return scaledBy(exactResidual(regular(), b, x), exponent + exponentOf(unit));
    },
    // The entries of elements are not the caller's own data, but were rounded from those, once. The audit counts twice.
    roundedSources: (solution) =>
      elements && termSizes(matrix, new Float64Array(solution)).map((size) => (size * unit) / 2),
    trusted,
    occasion: factored && factored.factor.entries <= CHEAP_ENTRIES ? 'always' : 'verdict',
    imbalance(rhs, solution) {
      const { b, x, exponent } = normalise(unit, rhs, solution);
      const sizes = rowSizes(regular());
      const shares = exactResidual(regular(), b, x).map((value, row) => value / sizes[row]);
      return largestMagnitude(scaledBy(shares, exponent));
    },
    represent:
      floating &&
      ((rhs, solution, decides) => {
        const shifted = anchored(floating, solution);
        const { b, x } = normalise(unit, rhs, shifted);
        if (floating.symmetric ? isBalanced(floating, b) : !decides) return shifted;
        const isMet = squareOf(exactResidual(matrix, b, x)) <= CONSISTENT[precision] ** 2 * squareOf(b);
        return isMet ? shifted : undefined;
      }),
    measure:
      factored &&
      ((rhs, solution, { guessed, thorough }) => {
        const { b, x, exponent } = normalise(unit, rhs, solution);
        const window = rows === columns ? undefined : (values: Float64Array) => values.subarray(rows);
        const [right, unknowns] = window ? augmentData(factored.matrix, b, x, guessed) : [b, x];
        const { errorEstimate, correction } = measureError(factored, right, unknowns, thorough, window);
        return { errorEstimate, correction: scaledBy(window?.(correction) ?? correction, exponent) };
      }),
  };
}
