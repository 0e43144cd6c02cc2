// Puts a hierarchy that the host has built on a backend, where all of a cycle runs.
import { padToFour, type Scope, type Vector } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import { createDirectSolve } from '../methods/multigrid/coarsest-kernels.js';
import type { Hierarchy, Level } from '../methods/multigrid/hierarchy.js';
import { createMultigridPreconditioner } from '../methods/multigrid/multigrid.js';
import type { Preconditioner } from '../methods/operator.js';
import { operatorComplexity, type HostHierarchy, type HostLevel } from './coarsen.js';
import type { Interpolation } from './interpolation.js';
import { relaxKernel, residualKernel, transferKernel } from './kernels.js';
import { transposeRows, type Network } from './network.js';
import { packRows, type AnchoredRows } from './packed-rows.js';
import { relaxationOrder, relaxationWeights } from './smoother.js';

/** The sets that are relaxed before the coarse correction. After it they go backwards, so that the cycle is symmetric. */
const STEPS = [...'CFCF'];

export function uploadHierarchy(scope: Scope, precision: Precision, host: HostHierarchy): Hierarchy {
  const { coarsest } = host;
  const scratch = scope.vector(precision, coarsest.leak.length);
  return {
    precision,
    levels: host.levels.map((level) => uploadLevel(scope, precision, level)),
    solveCoarsest: createDirectSolve(
      scope,
      precision,
      { links: denseLinks(coarsest), leak: coarsest.leak, independent: true },
      scratch,
    ),
    symmetric: true,
    passes: Math.ceil(8 * (STEPS.length + 2) * operatorComplexity(host)),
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
  const SLICE_BITS = scope.backend.tuning.sliceBits;
  const upload = (rows: AnchoredRows, order?: Uint32Array) => {
    const { indices, values } = packRows(rows, 2 ** SLICE_BITS, order);
    return { indices: scope.upload('u32', indices), values: scope.upload(precision, values) };
  };
  const order = relaxationOrder(level);
  const matrix = upload(negatedMatrix(network), order);
  const weights = scope.upload(precision, relaxationWeights(level, order));
  const [p, pTransposed] = [upload(prolongation(interpolation)), upload(restriction(interpolation))];

  const shape = { threads: size, SLICE_BITS };
  const relaxation = (set: string, FROM_ZERO = false) => {
    const [first, end] = set === 'C' ? [0, coarseSize] : [coarseSize, size];
    return scope.kernel(relaxKernel, precision, { ...shape, first, end, FROM_ZERO });
  };
  const steps = STEPS.map((set) => relaxation(set));
  const firstStep = relaxation(STEPS[0], true);
  const residual = scope.kernel(residualKernel, precision, shape);
  const restrict = scope.kernel(transferKernel, precision, { threads: coarseSize, SLICE_BITS, PROLONG: false });
  const prolong = scope.kernel(transferKernel, precision, { ...shape, PROLONG: true });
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
      restrict({ ...pTransposed, x: after(count + 1, e), y: coarseR });
    },
    ascend(b, e) {
      if (coarseSize > 0) prolong({ ...p, x: coarseE, y: after(count, e) });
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

function restriction(interpolation: Interpolation): AnchoredRows {
  const size = interpolation.coarseSize;
  return { ...transposeRows(interpolation, size), anchors: new Uint32Array(size), heads: new Float64Array(size) };
}

function denseLinks({ offsets, columns, values, leak: { length } }: Network): Float64Array {
  const links = new Float64Array(length * length);
  for (let row = 0; row < length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) links[row * length + columns[at]] += values[at];
  }
  return links;
}
