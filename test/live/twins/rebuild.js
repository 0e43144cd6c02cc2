// The CPU twins of src/grid/black-box-multigrid/rebuild-kernels.ts.
import { PIVOT_NOISE, matrixOf } from '../../../src/grid/black-box-multigrid/rebuild-kernels.js';
import { inverseFactor } from '../../../src/methods/multigrid/inverse-factor.js';
import { linksOf, toSmallMatrix } from '../../../src/grid/grid-matrix.js';
import { coarseMatrix } from '../../../src/grid/black-box-multigrid/coarse-matrix.js';
import { interpolationWeights } from '../../../src/grid/black-box-multigrid/interpolation.js';

/** A stored matrix with the values of its buffers. */
function valuesOf(stored, buffers) {
  const { size, pitch, dimensions } = stored;
  const length = pitch * size[1] * size[2];
  const part = (name, n = 0) => Float64Array.from(buffers[name].subarray(n * length, (n + 1) * length));
  const matrix = matrixOf(stored);
  const conductance = matrix.links.map((_, n) =>
    n < dimensions ? part(`along${'XYZ'[n]}`) : part('diagonals', n - dimensions),
  );
  return { ...matrix, conductance, leak: part('leak') };
}

export const weighKernel =
  () =>
  (buffers, { fine, coarsening, groups, last }) => {
    if (!last) return;
    buffers.weights.set(
      new Uint32Array(interpolationWeights(valuesOf(fine, buffers), coarsening, new Uint8Array(groups)).buffer),
    );
  };

/** Between these two twins, `products` holds the coarse matrix's arrays in a row. */
export const productsKernel =
  () =>
  (buffers, { fine, coarsening, groups }) => {
    const weights = new Uint16Array(buffers.weights.buffer);
    const { leak, conductance } = coarseMatrix(valuesOf(fine, buffers), coarsening, weights, new Uint8Array(groups));
    [leak, ...conductance].forEach((values, n) => buffers.products.set(values, n * groups));
  };

export const gatherKernel =
  () =>
  ({ products, leak, alongX, alongY, alongZ, diagonals }, { groups, coarsening: { dimensions } }) => {
    const part = (first, end) => products.subarray(first * groups, end * groups);
    [leak, alongX, alongY, alongZ].forEach((values, n) => values?.set(part(n, n + 1)));
    diagonals?.set(part(dimensions + 1, linksOf(dimensions).length + 1));
  };

export const factorKernel =
  () =>
  (buffers, { coarsest, n, end }) => {
    if (end === n) buffers.factor.set(inverseFactor(toSmallMatrix(valuesOf(coarsest, buffers)), PIVOT_NOISE));
  };
