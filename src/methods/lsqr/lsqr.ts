// Paige and Saunders' LSQR (1982): Golub-Kahan bidiagonalisation, with the small least-squares problem solved by one
// rotation an iteration. x changes only within the range of Aᵀ, so from 0 it ends at the solution of least norm.
import { innerPrecision, UNIT_ROUNDOFF } from '../../base/precision.js';
import { createMonitor } from '../../stopping/monitor.js';
import { stopRule } from '../../stopping/rule.js';
import { flat } from '../../vectors/flat.js';
import { prepareDot } from '../../vectors/reduction-kernels.js';
import { createSum, summing } from '../../vectors/sum-kernels.js';
import { gramKernel } from '../bicg/kernels.js';
import { combinations } from '../bicg/steps.js';
import type { Method } from '../method.js';
import type { Operator } from '../operator.js';
import { prepareTrueResidual } from '../true-residual.js';
import { coefficientsKernel, SCALARS, SLOT, STAGE, verdictKernel, type SingularBounds } from './kernels.js';

/** A matrix that is not square comes filled out with rows or columns of zeros. */
export function createLsqr(operator: Operator, transposed: Operator, bounds: SingularBounds): Method {
  const { scope, precision, length } = operator;
  const vector = () => scope.vector(precision, length);
  const rule = stopRule(operator, { kind: 'recurrence', fast: false, leastSquares: true });
  const truth = prepareTrueResidual(operator, rule);
  const [product, transposedProduct] = [operator.product(), transposed.product()];
  const inner = prepareDot(scope, precision, length);
  const squares = createSum(scope, innerPrecision(precision), 1);
  const monitor = createMonitor(scope, precision, squares, rule);
  const constants = { threads: 64, roundoff: UNIT_ROUNDOFF[precision], ...bounds };
  const stage = (name: keyof typeof STAGE) =>
    scope.kernel(coefficientsKernel, precision, { ...constants, count: inner.dot.count, stage: STAGE[name] });
  const [open, openingLeft] = [stage('open'), stage('openingLeft')];
  const [firstLeft, nextLeft, right] = [stage('firstLeft'), stage('nextLeft'), stage('right')];
  const combination = combinations(operator, SLOT);
  const amplify = combination(['gain', 'zero']);
  const nextU = combination(['ofU', 'overAlpha']);
  const nextV = combination(['ofV', 'overBeta']);
  const nextW = combination(['ofW', 'overAlpha']);
  const advance = combination(['one', 'stepLength'], true);
  const summed = summing(scope, flat(scope, length));
  const sums = createSum(scope, precision, summed.sums, 3);
  const gram = scope.kernel(gramKernel, precision, summed);
  const verdict = scope.kernel(verdictKernel, precision, { ...constants, count: sums.count });
  const [t, r] = [vector(), vector()];

  return {
    name: 'lsqr',
    preconditioner: 'none',
    rule,
    maxIterations: 100_000,
    attach(plainLane) {
      const lane = { ...plainLane, scalars: scope.vector(precision, SCALARS), squares: squares.partials };
      const [u, v, w] = [vector(), vector(), vector()];
      const measure = (values: typeof u) => (inner.run(values, values), { ...lane, partials: inner.dot.collect() });
      // α·v = Aᵀ·u − β·v, w = v − (θ / ρ)·w
      const turn = () => {
        transposedProduct.run({ x: u, y: t });
        nextV(lane, v, t);
        right(measure(v));
        nextW(lane, w, v);
      };
      return {
        start: (watched) => truth.start(lane, u, watched),
        run({ first, count, watched }) {
          for (let i = first; i < first + count; i++) {
            if (i === 0) {
              // β·u = r
              open({ ...lane, partials: inner.dot.partials });
              amplify(lane, u, t);
              openingLeft(measure(u));
              turn();
            }
            // β·u = A·v − α·u, x += (φ / ρ)·w
            product.run({ x: v, y: t });
            nextU(lane, u, t);
            (i === 0 ? firstLeft : nextLeft)(measure(u));
            advance(lane, lane.x, w);
            turn();
            if (watched) monitor.step(lane);
          }
        },
        check() {
          truth.check(lane, r);
          transposedProduct.run({ x: r, y: t });
          gram({ a: t, b: lane.x, partials: sums.partials });
          verdict({ ...lane, partials: sums.collect() });
        },
      };
    },
  };
}
