import shader from '../../../shaders/grid/black-box-multigrid/relax.wgsl';
import twiceShader from '../../../shaders/grid/black-box-multigrid/relax-twice.wgsl';
import { defineKernel, perInnerPrecision, type Buffers } from '../../backend/kernel.js';
import { linksOf, volumeOf, wrap, wrappedIndex, type Shape } from '../grid-matrix.js';
import type { MatrixName } from './stored-level.js';

/** As shaders/grid/black-box-multigrid/relax.wgsl describes them. */
export interface RelaxParams extends Shape {
  DIMENSIONS: number;
  DIAGONALS: boolean;
  WORDS: number;
  RESIDUAL: boolean;
  /** The twin finds the same residual without it. */
  SWEPT: boolean;
  FRESH: boolean;
  checker: number;
  colour: number;
  omega: number;
}

const LINKS = /* @__PURE__ */ [1, 2, 3].map(linksOf);

export const relaxKernel = defineKernel({
  shader,
  cpu: perInnerPrecision(({ round, add, sub, mul, div }) => {
    return (buffers: Buffers<MatrixName | 'r' | 'e' | 'next'>, params: RelaxParams) => {
      const { alongX, alongY, alongZ, diagonals, leak, r, e, next } = buffers;
      const { DIMENSIONS, DIAGONALS, RESIDUAL, FRESH, size, checker, colour } = params;
      const links = LINKS[DIMENSIONS - 1].slice(0, DIAGONALS ? undefined : DIMENSIONS);
      const conductance = links.map((_, n) =>
        n < DIMENSIONS ? [alongX, alongY, alongZ][n] : diagonals.subarray((n - DIMENSIONS) * volumeOf(size)),
      );
      const omega = round(params.omega);
      const [nx, ny, nz] = size;
      const stride = 1 + checker;
      const [flux, diagonal] = [0, 1].map(() => new Float64Array(nx));
      const least = DIAGONALS ? 0 : -Infinity;
      for (let k = 0; k < nz; k++) {
        for (let j = 0; j < ny; j++) {
          const row = wrappedIndex(params, 0, j, k);
          const firstI = (j + k + colour) & checker;
          for (let i = 1 - firstI; checker && i < nx; i += 2) next[row + i] = FRESH ? 0 : e[row + i];
          for (let i = firstI; i < nx; i += stride) {
            const loss = round(leak[row + i]);
            diagonal[i] = Math.max(loss, least);
            flux[i] = FRESH ? 0 : mul(loss, e[row + i]);
          }
          for (let n = 0; n < links.length; n++) {
            const link = links[n];
            const di = link[0];
            const values = conductance[n];
            const rowAhead = wrappedIndex(params, 0, j + link[1], k + link[2]);
            const rowBehind = wrappedIndex(params, 0, j - link[1], k - link[2]);
            for (let i = firstI; i < nx; i += stride) {
              const behind = rowBehind + wrap(i - di, nx);
              const forward = round(values[row + i]);
              const backward = round(values[behind]);
              diagonal[i] = add(diagonal[i], add(Math.max(forward, least), Math.max(backward, least)));
              if (FRESH) continue;
              const centre = e[row + i];
              const ahead = e[rowAhead + wrap(i + di, nx)];
              flux[i] = add(flux[i], add(mul(forward, sub(centre, ahead)), mul(backward, sub(centre, e[behind]))));
            }
          }
          for (let i = firstI; i < nx; i += stride) {
            const residual = sub(r[row + i], flux[i]);
            const change = !RESIDUAL && diagonal[i] > 0 ? div(mul(omega, residual), diagonal[i]) : 0;
            next[row + i] = RESIDUAL ? residual : add(FRESH ? 0 : e[row + i], change);
          }
        }
      }
    };
  }),
});

/** The CPU makes the two passes separately. */
export const relaxTwiceKernel = defineKernel<MatrixName | 'r' | 'e' | 'next', RelaxParams>({ shader: twiceShader });
