import type { Scope, Vector } from '../../backend/backend.js';
import { prepareClear, prepareCopy } from '../../vectors/kernels.js';
import type { MultigridSettings } from '../../methods/multigrid/hierarchy.js';
import type { Precision } from '../../base/precision.js';
import { lengthOf, type BoxGrid } from '../constant-stencil/box-grid.js';
import { createConstantOperator, prepareRedBlack } from '../constant-stencil/operator.js';

export type Smoothing = Required<Omit<MultigridSettings, 'levels' | 'cycle' | 'fullIfCold'>>;

/** Over-relaxing red-black sweeps more than halves the cycle's factor; Jacobi's weights are the classical best. */
export function chooseSmoothing(settings: MultigridSettings, threeD: boolean): Smoothing {
  const { smoother } = settings;
  const [sweeps, weight] = smoother === 'jacobi' ? [2, threeD ? 6 / 7 : 4 / 5] : [1, threeD ? 1.25 : 1.15];
  const { preSmooth = sweeps, postSmooth = sweeps, omega = weight } = settings;
  return { smoother, preSmooth, postSmooth, omega };
}

/** `count` sweeps on A·e = r, from zero if `fresh`. */
export type Smoother = (r: Vector, e: Vector, count: number, fresh: boolean) => void;

/** `spare` gives scratch of at least this grid's length. */
export function createSmoother(
  scope: Scope,
  precision: Precision,
  grid: BoxGrid,
  { smoother, omega, preSmooth }: Smoothing,
  spare: () => Vector,
): Smoother {
  const clear = preSmooth === 0 ? prepareClear(scope, precision, lengthOf(grid)) : undefined;
  if (smoother === 'gauss-seidel') {
    const first = prepareRedBlack(scope, precision, grid, omega, { fromZero: true });
    const later = prepareRedBlack(scope, precision, grid, omega);
    return (r, e, count, fresh) => {
      if (fresh && count === 0) clear!(e);
      for (let i = 0; i < count; i++) (fresh && i === 0 ? first : later)(r, e);
    };
  }
  const operator = createConstantOperator(scope, grid, precision);
  const [first, later] = [operator.jacobi(omega, true), operator.jacobi(omega, false)];
  const copy = prepareCopy(scope, precision, lengthOf(grid));
  const other = spare();
  return (r, e, count, fresh) => {
    if (fresh && count === 0) return clear!(e);
    // From zero the first sweep may write to either vector, so it takes the one that lets the last end in e.
    let [x, next] = fresh && count % 2 ? [other, e] : [e, other];
    for (let i = 0; i < count; i++) {
      (fresh && i === 0 ? first : later)({ b: r, x, next });
      [x, next] = [next, x];
    }
    if (x !== e) copy({ source: x, destination: e });
  };
}
