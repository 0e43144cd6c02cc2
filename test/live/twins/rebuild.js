// The CPU twins of src/grid/black-box-multigrid/rebuild-kernels.ts.
import { PIVOT_NOISE, matrixOf } from '../../../src/grid/black-box-multigrid/rebuild-kernels.js';
import { inverseFactor } from '../../../src/methods/multigrid/inverse-factor.js';
import { linksOf, toSmallMatrix } from '../../../src/grid/grid-matrix.js';
import { coarseMatrix } from '../../../src/grid/black-box-multigrid/coarse-matrix.js';
import { interpolationWeights } from '../../../src/grid/black-box-multigrid/interpolation.js';

export const weighKernel =
  () =>
  (buffers, { fine, coarsening, groups, last }) => {
    if (!last) return;
    buffers.weights.set(
      new Uint32Array(interpolationWeights(matrixOf(fine, buffers), coarsening, new Uint8Array(groups)).buffer),
    );
  };

/** Between these two twins, `products` holds the coarse matrix's arrays in a row. */
export const productsKernel =
  () =>
  (buffers, { fine, coarsening, groups }) => {
    const weights = new Uint16Array(buffers.weights.buffer);
    const { leak, conductance } = coarseMatrix(matrixOf(fine, buffers), coarsening, weights, new Uint8Array(groups));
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
    if (end === n) buffers.factor.set(inverseFactor(toSmallMatrix(matrixOf(coarsest, buffers)), PIVOT_NOISE));
  };
