// Paige and Saunders' MINRES (1975), for a symmetric A and a positive definite preconditioner M. It minimises r·M·r over
// the Lanczos vectors. The caller's tolerance is for ‖r‖₂, so r is updated too, as in Choi's thesis (2006).
import type { Vector } from '../../backend/backend.js';
import { UNIT_ROUNDOFF } from '../../base/precision.js';
import { createMonitor } from '../../stopping/monitor.js';
import { stopRule } from '../../stopping/rule.js';
import { prepareDot, prepareNorm } from '../../vectors/reduction-kernels.js';
import type { Sum } from '../../vectors/sum-kernels.js';
import { combinations, type ScalarLane } from '../bicg/steps.js';
import type { Method } from '../method.js';
import type { Operator, Preconditioner } from '../operator.js';
import { inPrecisionOf } from '../preconditioners.js';
import { prepareTrueResidual } from '../true-residual.js';
import { coefficientsKernel, SCALARS, SLOT, STAGE } from './kernels.js';

export function createMinres(operator: Operator, given?: Preconditioner): Method {
  const { scope, precision, length } = operator;
  const preconditioner = given && inPrecisionOf(operator, given);
  const vector = () => scope.vector(precision, length);
  const rule = stopRule(operator, { kind: 'recurrence', fast: false });
  const truth = prepareTrueResidual(operator, rule);
  const product = operator.product();
  const inner = prepareDot(scope, precision, length);
  const norm = prepareNorm(scope, precision, length);
  const monitor = createMonitor(scope, precision, norm.squares, rule);
  const stage = (name: keyof typeof STAGE, sum: Sum) => {
    const params = { threads: 64, count: sum.count, stage: STAGE[name], roundoff: UNIT_ROUNDOFF[precision] };
    const launch = scope.kernel(coefficientsKernel, precision, params);
    return (lane: ScalarLane) => launch({ ...lane, partials: sum.collect() });
  };
  const [open, firstBeta, beta] = [stage('open', inner.dot), stage('firstBeta', inner.dot), stage('beta', inner.dot)];
  const [firstAlpha, nextAlpha] = [stage('firstAlpha', product.dot), stage('nextAlpha', product.dot)];
  const combination = combinations(operator, SLOT);
  const amplify = combination(['zero', 'gain']);
  const nextQ = combination(['ofOlderQ', 'ofQ', 'overBeta']);
  const nextW = combination(['ofOlderW', 'ofW', 'ofZ']);
  const advance = combination(['one', 'stepLength'], true);
  const nextR = combination(['ofR', 'ofNewQ']);
  const t = vector();
  /** z = M·q, and the sums of β² = q·z. */
  const measure = (q: Vector, z: Vector) => (preconditioner?.apply(q, z), inner.run(q, z));

  return {
    name: 'minres',
    preconditioner: preconditioner?.name ?? 'none',
    rule,
    maxIterations: 100_000,
    attach(plainLane) {
      const lane = { ...plainLane, scalars: scope.vector(precision, SCALARS) };
      const r = vector();
      // Each new vector takes the place of the one before the last.
      const q = [vector(), vector()];
      const z = preconditioner ? [vector(), vector()] : q;
      const w = [vector(), vector()];
      return {
        start: (watched) => truth.start(lane, r, watched),
        run({ first, count, watched }) {
          for (let i = first; i < first + count; i++) {
            const [now, next] = [i % 2, (i + 1) % 2];
            if (i === 0) {
              // β·q = r
              open(lane);
              amplify(lane, q[now], r);
              measure(q[now], z[now]);
              firstBeta(lane);
            }
            // α = z·A·z, β₊·q₊ = A·z − α·q − β·q₋
            product.run({ x: z[now], y: t });
            (i === 0 ? firstAlpha : nextAlpha)(lane);
            nextQ(lane, q[next], q[now], t);
            measure(q[next], z[next]);
            beta(lane);
            // γ·w₊ = z − δ·w − ε·w₋, x += c·φ̄·w₊
            nextW(lane, w[next], w[now], z[now]);
            advance(lane, lane.x, w[next]);
            if (!watched) continue;
            // r = s²·r − c·s·φ̄·q₊
            nextR(lane, r, q[next]);
            norm.run(r);
            monitor.step(lane);
          }
        },
        check: () => truth.check(lane, t),
      };
    },
  };
}
