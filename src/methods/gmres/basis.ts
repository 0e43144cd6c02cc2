// Arnoldi's process. The basis is orthogonalised by classical Gram–Schmidt, done twice: as stable as the modified form,
// with a number of dispatches that does not grow with the basis.
import type { Vector } from '../../backend/backend.js';
import { flat } from '../../vectors/flat.js';
import { prepareDot } from '../../vectors/reduction-kernels.js';
import { createSum } from '../../vectors/sum-kernels.js';
import { UNIT_ROUNDOFF } from '../../base/precision.js';
import type { Lane } from '../../vectors/lane.js';
import type { Operator } from '../operator.js';
import { appendKernel, expandKernel, projectKernel } from './basis-kernels.js';
import { backSubstituteKernel, collectKernel, ENTRY, rotateKernel, STAGE } from './triangle-kernels.js';

/** The triangle's right-hand side is held in workgroup memory. */
export const MAX_RESTART = 1000;

/** Returns the function that gives a lane its basis. `squares` receives the residual's square for the monitor. */
export function prepareBasis({ scope, precision, length }: Operator, restart: number, squares: Vector) {
  const shape = flat(scope, length);
  const projections = createSum(scope, precision, shape.threads, restart);
  const project = scope.kernel(projectKernel, precision, { ...shape, threads: shape.threads * restart, restart });
  const collects = [false, true].map((again) =>
    scope.kernel(collectKernel, precision, { threads: 64 * restart, count: projections.count, restart, again }),
  );
  const [expand, expandOnto] = [false, true].map((accumulate) =>
    scope.kernel(expandKernel, precision, { ...shape, accumulate }),
  );
  const norm = prepareDot(scope, precision, length);
  const small = { threads: 64, count: norm.dot.count, restart, roundoff: UNIT_ROUNDOFF[precision] };
  const [firstCycle, nextCycle, column] = [STAGE.firstCycle, STAGE.nextCycle, STAGE.column].map((stage) =>
    scope.kernel(rotateKernel, precision, { ...small, stage }),
  );
  const append = scope.kernel(appendKernel, precision, shape);
  const backSubstitute = scope.kernel(backSubstituteKernel, precision, { threads: 64, restart, MAX_RESTART });
  const reals = (count: number) => scope.vector(precision, count);
  const shared = { squares, weights: reals(restart + 1), inverseNorm: reals(1) };

  return ({ state }: Lane, w: Vector) => {
    const buffers = {
      ...shared,
      state,
      w,
      columns: scope.vector('u32', 1),
      basis: reals((restart + 1) * length),
      v: reals(length),
      triangle: reals(restart * restart),
      entries: reals(ENTRY * (restart + 1)),
      direction: reals(restart + 1),
    };
    const normalise = (rotate: typeof column) => {
      norm.run(w, w);
      rotate({ ...buffers, partials: norm.dot.collect() });
      append(buffers);
    };
    return {
      newest: buffers.v,
      /** Begins with the residual in w. */
      begin: () => normalise(firstCycle),
      /** Begins with the residual of the cycle that ends. Like CG's, this recurrence falls without end. */
      beginAgain() {
        expand({ ...buffers, weights: buffers.direction });
        normalise(nextCycle);
      },
      /** Adds what is new in w = A·M·newest. */
      extend() {
        for (const collect of collects) {
          project({ ...buffers, partials: projections.partials });
          collect({ ...buffers, partials: projections.collect() });
          expandOnto(buffers);
        }
        normalise(column);
      },
      /** w = V·y, less what earlier calls in this cycle gave. */
      findCorrection() {
        backSubstitute(buffers);
        expand(buffers);
      },
    };
  };
}
