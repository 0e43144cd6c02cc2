// Saad and Schultz's restarted GMRES. It is preconditioned on the right, so it minimises the caller's residual.
import { bytesPerValue, type Backend, type Vector } from '../../backend/backend.js';
import { tooLarge } from '../../backend/capacity.js';
import { invalidInput } from '../../base/errors.js';
import { createSum } from '../../vectors/sum-kernels.js';
import { prepareAccumulate } from '../../vectors/kernels.js';
import { innerPrecision, type Precision } from '../../base/precision.js';
import type { Method } from '../method.js';
import { createMonitor } from '../../stopping/monitor.js';
import { stopRule } from '../../stopping/rule.js';
import type { Operator, Preconditioner } from '../operator.js';
import { prepareTrueResidual } from '../true-residual.js';
import { MAX_RESTART, prepareBasis } from './basis.js';

/** The longest cycle whose basis fits in one buffer. */
const longestRestart = (backend: Backend, precision: Precision, length: number) =>
  Math.floor(backend.maxVectorBytes / (length * bytesPerValue(precision))) - 1;

export function createGmres(operator: Operator, cycleLength: number, preconditioner?: Preconditioner): Method {
  const { scope, precision, length } = operator;
  const restart = Math.min(cycleLength, operator.unknowns);
  if (restart > MAX_RESTART) throw invalidInput(`restart must be at most ${MAX_RESTART}, but is ${cycleLength}.`);
  const longest = longestRestart(scope.backend, precision, length);
  if (restart > longest) {
    const bytes = (restart + 1) * length * bytesPerValue(precision);
    const remedy = longest > 0 ? `Use a restart of at most ${longest}, or 'bicgstab'.` : "Use 'bicgstab'.";
    throw tooLarge(scope.backend, `GMRES with a restart of ${restart}`, bytes, remedy);
  }
  const rule = stopRule(operator, { kind: 'recurrence', fast: false });
  const truth = prepareTrueResidual(operator, rule);
  const product = operator.product();
  const estimate = createSum(scope, innerPrecision(precision), 1);
  const monitor = createMonitor(scope, precision, estimate, rule);
  const createBasis = prepareBasis(operator, restart, estimate.partials);
  const accumulate = prepareAccumulate(scope, precision, length, precision);
  const unwatchedPeaks = scope.vector(innerPrecision(precision), 4);
  const w = scope.vector(precision, length);
  const z = preconditioner && scope.vector(precision, length);
  const precondition = (v: Vector) => (preconditioner?.apply(v, z!), z ?? v);

  return {
    name: 'gmres',
    preconditioner: preconditioner?.name ?? 'none',
    rule,
    maxIterations: 100_000,
    attach(lane) {
      const basis = createBasis(lane, w);
      // x += M·V·y, for the y that leaves the least residual
      const finish = () => {
        basis.findCorrection();
        accumulate(precondition(w), { ...lane, peaks: unwatchedPeaks });
      };
      return {
        start(watched) {
          // The basis is begun before the monitor can halt the lane, so that `finish` never meets an old one.
          truth.start(lane, w, false);
          basis.begin();
          if (watched) truth.watchStart(lane);
        },
        run({ first, count, watched }) {
          for (let i = first; i < first + count; i++) {
            if (i > 0 && i % restart === 0) {
              finish();
              basis.beginAgain();
            }
            product.run({ x: precondition(basis.newest), y: w });
            basis.extend();
            if (watched) monitor.step(lane);
          }
        },
        finish,
        check: () => truth.check(lane, w),
      };
    },
  };
}
