// Puts a hierarchy that the host has built on a backend, where all of a cycle runs.
import { padToFour, type Scope, type Vector } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import type { Hierarchy, Level } from '../methods/multigrid/hierarchy.js';
import { createMultigridPreconditioner } from '../methods/multigrid/multigrid.js';
import type { Preconditioner } from '../methods/operator.js';
import { type HostHierarchy, type HostLevel } from './coarsen.js';
import type { CoarsestSolver } from './coarsest.js';
import type { Interpolation } from './interpolation.js';
import { prepareProduct, relaxKernel, residualKernel, transferKernel } from './kernels.js';
import { transposeRows, type Network } from './network.js';
import { uploadRows, type AnchoredRows } from './packed-rows.js';
import { relaxationOrder } from './smoother.js';

/** The sets that are relaxed before the coarse correction. After it they go backwards, so that the cycle is symmetric. */
const STEPS = ['fine', 'coarse', 'fine'] as const;

export function uploadHierarchy(
  scope: Scope,
  precision: Precision,
  host: HostHierarchy,
  createCoarsestSolve: CoarsestSolver,
): Hierarchy {
  return {
    precision,
    levels: host.levels.map((level) => uploadLevel(scope, precision, level)),
    solveCoarsest: createCoarsestSolve(scope, precision, host),
    symmetric: host.kind !== 'general',
  };
}

/** One V-cycle. */
export const createAmgPreconditioner = (hierarchy: Hierarchy): Preconditioner => ({
  ...createMultigridPreconditioner(hierarchy, { cycle: 'V', smoother: 'jacobi' }),
  name: 'amg',
});

function uploadLevel(scope: Scope, precision: Precision, level: HostLevel): Level {
  const { network, interpolation } = level;
  const { coarseSize } = interpolation;
  const size = network.leak.length;
  const order = relaxationOrder(level.isCoarse, coarseSize);
  const { buffers: matrix, shape } = uploadRows(scope, precision, { ...negatedMatrix(network), order });
  const weights = scope.upload(precision, level.weights);
  const p = uploadRows(scope, precision, prolongation(interpolation));

  const relaxation = (set: 'coarse' | 'fine', FROM_ZERO = false) => {
    const [first, end] = set === 'coarse' ? [0, coarseSize] : [coarseSize, size];
    return scope.kernel(relaxKernel, precision, { ...shape, first, end, FROM_ZERO });
  };
  const steps = STEPS.map((set) => relaxation(set));
  const firstStep = relaxation(STEPS[0], true);
  const residual = scope.kernel(residualKernel, precision, shape);
  const restrict = prepareProduct(scope, precision, transposeRows(interpolation, coarseSize));
  const prolong = scope.kernel(transferKernel, precision, { ...p.shape, PROLONG: true });
  const [spare, coarseR, coarseE] = [size, coarseSize, coarseSize].map((n) => scope.vector(precision, padToFour(n)));
  /** Steps go back and forth between two vectors: this one holds the correction after `count` of them. */
  const after = (count: number, e: Vector) => (count % 2 ? spare : e);
  const count = steps.length;
  return {
    coarseR,
    coarseE,
    descend(b, e, fresh) {
      steps.forEach((step, n) => {
        const buffers = { ...matrix, b, weights, next: after(n + 1, e) };
        if (fresh && n === 0) firstStep(buffers);
        else step({ ...buffers, x: after(n, e) });
      });
      if (coarseSize === 0) return;
      residual({ ...matrix, b, x: after(count, e), r: after(count + 1, e) });
      restrict(after(count + 1, e), coarseR);
    },
    ascend(b, e) {
      if (coarseSize > 0) prolong({ ...p.buffers, x: coarseE, y: after(count, e) });
      for (let n = count; n > 0; n--) steps[n - 1]({ ...matrix, b, weights, x: after(n, e), next: after(n - 1, e) });
    },
  };
}

/** (−A·x)ᵢ = −leakᵢ·xᵢ + Σ conductance·(xₙ − xᵢ) */
function negatedMatrix(network: Network): AnchoredRows {
  const anchors = new Uint32Array(network.leak.length);
  const heads = new Float64Array(anchors.length);
  for (let row = 0; row < anchors.length; row++) {
    anchors[row] = row;
    heads[row] = -network.leak[row];
  }
  return { ...network, anchors, heads };
}

/** Each row is anchored at its first source. */
function prolongation(interpolation: Interpolation): AnchoredRows {
  const { offsets, columns, deficiency } = interpolation;
  const anchors = new Uint32Array(deficiency.length);
  const heads = new Float64Array(anchors.length);
  for (let row = 0; row < anchors.length; row++) {
    if (offsets[row] < offsets[row + 1]) anchors[row] = columns[offsets[row]];
    heads[row] = 1 - deficiency[row];
  }
  return { ...interpolation, anchors, heads };
}
