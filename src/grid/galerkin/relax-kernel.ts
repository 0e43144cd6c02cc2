import shader from '../../../shaders/galerkin/relax.wgsl';
import { defineKernel, perPrecision, type Buffers } from '../../backend/kernel.js';
import type { Triple } from '../../solver/system.js';
import { linksOf, volumeOf, wrap, wrappedIndex, type Shape } from './grid-matrix.js';

export type MatrixName = 'alongX' | 'alongY' | 'alongZ' | 'diagonals' | 'leak';

/** As shaders/galerkin/relax.wgsl describes them. */
export interface RelaxParams extends Shape {
  DIMENSIONS: number;
  DIAGONALS: boolean;
  WORDS: number;
  RESIDUAL: boolean;
  IN_PLACE: boolean;
  FRESH: boolean;
  first: Triple;
  end: Triple;
  checker: number;
  colour: number;
  omega: number;
}

const LINKS = /* @__PURE__ */ [1, 2, 3].map(linksOf);

export const relaxKernel = defineKernel({
  shader,
  cpu: perPrecision(({ round, add, sub, mul, div }) => {
    return (buffers: Buffers<MatrixName | 'r' | 'e' | 'next'>, params: RelaxParams) => {
      const { alongX, alongY, alongZ, diagonals, leak, r, e, next } = buffers;
      const { DIMENSIONS, DIAGONALS, RESIDUAL, IN_PLACE, FRESH, size, first, end, checker, colour } = params;
      const links = LINKS[DIMENSIONS - 1].slice(0, DIAGONALS ? undefined : DIMENSIONS);
      const conductance = links.map((_, n) =>
        n < DIMENSIONS ? [alongX, alongY, alongZ][n] : diagonals.subarray((n - DIMENSIONS) * volumeOf(size)),
      );
      const omega = round(params.omega);
      const [nx] = size;
      const [lastI, lastJ, lastK] = IN_PLACE ? end : size;
      const stride = IN_PLACE ? 2 : 1;
      const [flux, diagonal, magnitude] = size.map(() => new Float64Array(nx));
      const output = IN_PLACE ? e : next;
      for (let k = first[2]; k < lastK; k++) {
        for (let j = first[1]; j < lastJ; j++) {
          const row = wrappedIndex(params, 0, j, k);
          const firstI = first[0] + (IN_PLACE ? (first[0] + j + k + colour) & 1 : 0);
          for (let i = firstI; i < lastI; i += stride) {
            diagonal[i] = round(leak[row + i]);
            flux[i] = FRESH ? 0 : mul(diagonal[i], e[row + i]);
            magnitude[i] = 0;
          }
          for (let n = 0; n < links.length; n++) {
            const link = links[n];
            const di = link[0];
            const values = conductance[n];
            const rowAhead = wrappedIndex(params, 0, j + link[1], k + link[2]);
            const rowBehind = wrappedIndex(params, 0, j - link[1], k - link[2]);
            for (let i = firstI; i < lastI; i += stride) {
              const behind = rowBehind + wrap(i - di, nx);
              const forward = round(values[row + i]);
              const backward = round(values[behind]);
              diagonal[i] = add(diagonal[i], add(forward, backward));
              if (DIAGONALS) magnitude[i] = add(magnitude[i], add(Math.abs(forward), Math.abs(backward)));
              if (FRESH) continue;
              const centre = e[row + i];
              const ahead = e[rowAhead + wrap(i + di, nx)];
              flux[i] = add(flux[i], add(mul(forward, sub(centre, ahead)), mul(backward, sub(centre, e[behind]))));
            }
          }
          for (let i = firstI; i < lastI; i += stride) {
            const residual = sub(r[row + i], flux[i]);
            const divisor = magnitude[i] > diagonal[i] ? 0.5 * add(diagonal[i], magnitude[i]) : diagonal[i];
            const skipped = FRESH && ((i + j + k) & checker || i >= end[0] || j >= end[1] || k >= end[2]);
            if (RESIDUAL) output[row + i] = residual;
            else if (skipped || !(divisor > 0)) output[row + i] = 0;
            else output[row + i] = add(FRESH ? 0 : e[row + i], div(mul(omega, residual), divisor));
          }
        }
      }
    };
  }),
});
