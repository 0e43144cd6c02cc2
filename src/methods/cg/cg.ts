// Preconditioned conjugate gradients. With a nonsymmetric preconditioner it takes the flexible (Polak–Ribière) form.
import { advanceKernel, coefficientsKernel, directionKernel, SCALARS, STAGE } from './kernels.js';
import { flat } from '../../vectors/flat.js';
import { prepareDot } from '../../vectors/reduction-kernels.js';
import { createSum, type Sum, summingFlat } from '../../vectors/sum-kernels.js';
import { DIGITS, innerPrecision } from '../../base/precision.js';
import type { Method } from '../method.js';
import { createMonitor } from '../../stopping/monitor.js';
import { stopRule } from '../../stopping/rule.js';
import type { Operator, Preconditioner } from '../operator.js';
import { inPrecisionOf } from '../preconditioners.js';

/**
 * Enough for these digits, of which the last is rounding. CG gains at least as much in a step as a grid's cycle does
 * alone. Two steps are added: the first may raise the error's maximum, and the last shows that the error is small.
 */
function iterationsFor(digits: number, { name, contraction }: Preconditioner): number {
  if (name !== 'multigrid' || contraction === undefined) return 3 * digits;
  return Math.min(3 * digits, Math.max(1, Math.ceil((1 - digits) / Math.log10(contraction))) + 2);
}

/** With `indefinite`, a negative p·Ap is no breakdown: CG often solves such systems, though nothing guarantees it. */
export function createCg(operator: Operator, given?: Preconditioner, { indefinite = false } = {}): Method {
  const { scope, precision, length, rowScale } = operator;
  const preconditioner = given && inPrecisionOf(operator, given);
  const fast = preconditioner?.strong ?? false;
  const cycles = preconditioner?.name === 'multigrid' || preconditioner?.name === 'amg';
  const flexible = preconditioner?.symmetric === false;
  const contraction = preconditioner?.contraction;
  const rule = stopRule(operator, {
    kind: 'recurrence',
    fast,
    contraction,
    trusted: contraction !== undefined,
    applies: given?.precision,
  });
  const project = operator.projection?.(precision);
  const shape = flat(scope, length);

  const q = scope.vector(precision, length);
  const z = preconditioner && scope.vector(precision, length);
  const residual = operator.residual(precision);
  const product = operator.product();
  const inner = prepareDot(scope, precision, length, flexible);
  const summed = summingFlat(scope, length);
  const squares = createSum(scope, innerPrecision(precision), summed.sums);
  const advance = scope.kernel(advanceKernel, precision, { ...summed, RHO: !z, SCALED: rowScale !== undefined });
  const direction = scope.kernel(directionKernel, precision, shape);
  const coefficients = (sum: Sum, stage: number, PARTS = flexible ? 2 : 1) =>
    scope.kernel(coefficientsKernel, precision, { threads: 64, count: sum.count, stage, indefinite, PARTS });
  const firstBeta = coefficients(inner.dot, STAGE.firstDirection);
  const nextBeta = coefficients(inner.dot, STAGE.nextDirection);
  const alpha = coefficients(product.dot, STAGE.stepLength, 1);
  const trueMonitor = createMonitor(scope, precision, residual.squares, rule);
  const monitor = createMonitor(scope, precision, squares, rule);

  return {
    name: 'cg',
    preconditioner: preconditioner?.name ?? 'none',
    rule,
    maxIterations: fast ? 1000 : 100_000,
    encodeIterations: cycles ? iterationsFor(DIGITS[operator.delivered ?? precision], preconditioner) : undefined,
    attach(lane) {
      const { x, b, state, peaks } = lane;
      const r = scope.vector(precision, length);
      const p = scope.vector(precision, length);
      const scalars = scope.vector(precision, SCALARS);
      // Without a preconditioner, `advance` leaves r·r in the shared partial sums, until another lane uses them.
      let rhoIsReady = false;

      const iterate = (first: boolean) => {
        // z = M·r, ρ = r·z
        project?.(r);
        if (z) preconditioner.apply(r, z);
        if (!rhoIsReady) inner.run(z ?? r, r, flexible ? q : undefined);
        // p = z + β·p
        (first ? firstBeta : nextBeta)({ partials: inner.dot.collect(), scalars, state });
        direction({ scalars, z: z ?? r, p });
        // q = A·p, α = ρ / p·q
        product.run({ x: p, y: q });
        alpha({ partials: product.dot.collect(), scalars, state });
        // x += α·p, r −= α·q
        advance({
          scalars,
          p,
          q,
          rowScale,
          x,
          r,
          normPartials: squares.partials,
          rhoPartials: inner.dot.partials,
          peaks,
        });
        rhoIsReady = !z;
      };

      return {
        start(watched) {
          residual.run({ x, b, r, peaks });
          if (watched) trueMonitor.start(lane);
        },
        resume() {
          if (flexible) product.run({ x: p, y: q });
        },
        run({ first, count, watched }) {
          rhoIsReady = false;
          for (let i = first; i < first + count; i++) {
            iterate(i === 0);
            if (watched) monitor.step(lane);
          }
        },
        trialStep(replace) {
          if (replace) {
            residual.run({ x, b, r, peaks });
            replace(r);
          }
          residual.run({ x, b, r, peaks });
          rhoIsReady = false;
          iterate(true);
        },
        check() {
          // q is scratch here: the driver resumes before it goes on.
          residual.run({ x, b, r: q, peaks });
          trueMonitor.check(lane);
        },
      };
    },
  };
}
