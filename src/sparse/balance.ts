// For a matrix whose rows differ widely in size. A Krylov method sees the residual through inner products, in which
// the small rows would drown.
import { flat } from '../vectors/flat.js';
import { prepareClear } from '../vectors/kernels.js';
import type { Method } from '../methods/method.js';
import { stopRule } from '../stopping/rule.js';
import type { Operator, Preconditioner } from '../methods/operator.js';
import { prepareTrueResidual } from '../methods/true-residual.js';
import { exponentOf, innerPrecision } from '../base/precision.js';
import type { SquareMatrix } from '../matrix/square-matrix.js';
import { rescaleKernel, weighKernel } from './balance-kernels.js';

export interface Balance {
  /** Powers of two, one for each row. */
  weights: Float64Array;
  /** The matrix with each row times its weight. */
  matrix: SquareMatrix;
}

const ROUNDS = 16;

/**
 * Sinkhorn's iteration, which gives rows and columns sums of 1 in turn. Only the rows' weights are used: a
 * preconditioner takes care of the columns.
 */
export function balanceRows(matrix: SquareMatrix): Balance {
  const { diagonal, offsets, columns, values } = matrix;
  const rowWeights = new Float64Array(diagonal.length);
  let columnSums = diagonal.map(() => 1);
  for (let round = 0; round < ROUNDS; round++) {
    const next = new Float64Array(diagonal.length);
    for (let row = 0; row < diagonal.length; row++) {
      const own = Math.abs(diagonal[row]);
      let sum = own && own / columnSums[row];
      for (let at = offsets[row]; at < offsets[row + 1]; at++) sum += Math.abs(values[at]) / columnSums[columns[at]];
      const weight = (rowWeights[row] = 1 / (sum || 1));
      next[row] += weight * own;
      for (let at = offsets[row]; at < offsets[row + 1]; at++) next[columns[at]] += weight * Math.abs(values[at]);
    }
    columnSums = next;
  }
  const weights = rowWeights.map((weight) => 2 ** exponentOf(weight));
  const weighted = { ...matrix, diagonal: diagonal.map((entry, row) => entry * weights[row]), values: values.slice() };
  weights.forEach((weight, row) => {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) weighted.values[at] *= weight;
  });
  return { weights, matrix: weighted };
}

const prepareRescale = ({ scope, precision, length }: Operator, power: -1 | 0 | 1) =>
  scope.kernel(rescaleKernel, precision, { ...flat(scope, length), power });

/**
 * Solves A·x = b by running `inner`, a method for W·A, on W·A·y = γ·W·b. The power of two γ gives the two right-hand
 * sides one size, so that the inner residuals are estimates of the caller's.
 */
export function withBalancedRows(operator: Operator, weights: Float64Array, inner: Method): Method {
  const { scope, precision, length } = operator;
  const narrow = innerPrecision(precision);
  const rule = stopRule(operator, inner.rule);
  const truth = prepareTrueResidual(operator, rule);
  const rowWeights = scope.upload(narrow, weights);
  const weigh = scope.kernel(weighKernel, precision, flat(scope, length));
  const [enter, leave] = [prepareRescale(operator, -1), prepareRescale(operator, 1)];
  const clear = prepareClear(scope, narrow, 4);
  const vector = () => scope.vector(precision, length);
  const scratch = vector();
  return {
    ...inner,
    rule,
    attach(lane) {
      const [y, b] = [vector(), vector()];
      const scaling = { state: lane.state, peaks: scope.vector(narrow, 4) };
      const iteration = inner.attach({ ...lane, x: y, b });
      return {
        ...iteration,
        start(watched) {
          clear(scaling.peaks);
          weigh({ weights: rowWeights, input: lane.b, output: scratch, peaks: scaling.peaks });
          enter({ ...scaling, input: scratch, output: b });
          enter({ ...scaling, input: lane.x, output: y });
          iteration.start(false);
          if (watched) truth.start(lane, scratch, true);
        },
        finish() {
          iteration.finish?.();
          leave({ ...scaling, input: y, output: lane.x });
        },
        check: () => truth.check(lane, scratch),
      };
    },
  };
}

/**
 * Preconditioned CG weighs the rows by itself, but r·M·r can leave f32's range. It may multiply M by any number in any
 * iteration, and this takes the one that brings the residual near 1.
 */
export function withSteadyInput(operator: Operator, preconditioner: Preconditioner): Preconditioner {
  const rescale = prepareRescale(operator, 0);
  const scaled = operator.scope.vector(operator.precision, operator.length);
  return {
    ...preconditioner,
    apply(r, z) {
      rescale({ input: r, output: scaled });
      preconditioner.apply(scaled, z);
    },
  };
}
