// The probe of src/methods/probe.ts with no host to steer it. Its dispatches do nothing once the facts have its findings.
import type { Vector } from '../../backend/backend.js';
import type { Operator, Preconditioner } from '../../methods/operator.js';
import { VANISHED } from '../../methods/probe.js';
import { flat } from '../../vectors/flat.js';
import { prepareAccumulate, prepareClear } from '../../vectors/kernels.js';
import { TRUSTED_CONTRACTION } from '../choose-method.js';
import { judgeKernel, noiseKernel } from './probe-kernels.js';

/** Enough for a cycle that shrinks the error by 0.56, which is about where 'auto' would give up a structured hierarchy. */
const MOST_STEPS = 24;

export function prepareProbe(operator: Operator, cycle: Preconditioner, facts: Vector): () => void {
  const { scope, precision, length, rowScale } = operator;
  const residual = operator.residual(cycle.precision);
  const project = operator.projection?.(cycle.precision);
  const [error, zero] = [0, 1].map(() => scope.vector(precision, length));
  const [r, z] = [0, 1].map(() => scope.vector(cycle.precision, length));
  const [progress, peaks] = [0, 1].map(() => scope.vector('f32', 8));
  const add = prepareAccumulate(scope, precision, length, cycle.precision);
  const clear = prepareClear(scope, precision, length);
  const noise = scope.kernel(noiseKernel, precision, flat(scope, length));
  const [open, judge] = [true, false].map((opens) =>
    scope.kernel(judgeKernel, 'f32', {
      threads: 1,
      opens,
      most: MOST_STEPS,
      vanished: VANISHED,
      slowest: TRUSTED_CONTRACTION,
    }),
  );
  const correct = (x: Vector) => {
    project?.(r);
    cycle.apply(r, z);
    add(z, { x, peaks });
    operator.removeMean?.(x);
  };
  return () => {
    open({ facts, progress, peaks });
    scope.backend.guarded(progress, () => {
      // The response to a random right-hand side.
      noise({ rowScale, values: error });
      residual.run({ x: zero, b: error, r, peaks });
      correct(zero);
      clear(zero);
      // The decay of a random error.
      for (let step = 0; step <= MOST_STEPS; step++) {
        if (step > 0) correct(error);
        residual.run({ x: error, b: zero, r, peaks });
        judge({ facts, progress, peaks });
      }
    });
  };
}
