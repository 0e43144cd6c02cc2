// The launch shape and the CPU twin of shaders/grid/variable-stencil/march.wgsl, and of points.wgsl beside it.
import { padToFour, type Scope, type Vector } from '../../backend/backend.js';
import { RUN } from '../../backend/cpu/pairwise-sum.js';
import { perPrecision, type Buffers } from '../../backend/kernel.js';
import { shareOf } from '../../backend/tuning.js';
import type { Precision } from '../../base/precision.js';
import type { Grid } from '../../discretisation/discretisation.js';
import type { Triple } from '../../base/arrays.js';
import type { StencilVectors } from './stencil-vectors.js';

export type StencilName = 'x' | 'alongX' | 'alongY' | 'alongZ' | 'leak';

export interface March {
  DIMENSIONS: number;
  FROM_ZERO: boolean;
  size: Triple;
  rows: number;
  threads: number;
}

/** What every pass over the stencil is prepared from. */
export interface StencilPass {
  scope: Scope;
  precision: Precision;
  grid: Grid;
  march: March;
  /** For points.wgsl, where the product and the residual take that shape. */
  points?: March;
  stencil: { [Name in StencilName]?: Vector };
}

/** The most points of one thread in points.wgsl. */
const MOST_POINTS = 32;

export const isTiled = ({ backend: { tuning } }: Scope, dimensions: number) =>
  tuning.shapes[dimensions === 3 ? 'variable3d' : 'variable2d'] === 'tiled';

export function stencilPass(scope: Scope, precision: Precision, grid: Grid, vectors: StencilVectors): StencilPass {
  const { tuning } = scope.backend;
  const { dimensions, size, pitch, length } = grid;
  const shape = (lanes: number, mostRows: number): March => {
    const rows = Math.ceil(size[1] / Math.ceil(size[1] / shareOf(tuning, length / lanes, mostRows)));
    const threads = (pitch / lanes) * Math.ceil(size[1] / rows) * size[2];
    return { DIMENSIONS: dimensions, FROM_ZERO: false, size, rows, threads };
  };
  const march = shape(4, tuning.rows);
  const points = isTiled(scope, dimensions) ? shape(1, MOST_POINTS) : undefined;
  const [alongX, alongY, alongZ] = vectors.conductance;
  return { scope, precision, grid, march, points, stencil: { alongX, alongY, alongZ, leak: vectors.leak } };
}

/** Takes `count` points of a row, at most RUN, of which the first is (i, j, k) and has the index `start`. */
type Visit = (start: number, count: number, i: number, j: number, k: number) => void;

/** Before each visit, fills `applied` with A·x and `diagonal` with A's diagonal, where they are given. */
export const marchTwin = perPrecision(
  ({ add, sub, mul }) =>
    (
      { x, alongX, alongY, alongZ, leak }: Buffers<StencilName>,
      { DIMENSIONS, size: [nx, ny, nz] }: March,
      { applied, diagonal }: { applied?: Float64Array; diagonal?: Float64Array },
      visit: Visit,
    ) => {
      const pitch = padToFour(nx);
      for (let row = 0; row < ny * nz; row++) {
        const j = row % ny;
        const k = (row - j) / ny;
        const start = pitch * row;
        const south = pitch * (j > 0 ? -1 : ny - 1);
        const north = pitch * (j < ny - 1 ? 1 : -j);
        const below = pitch * ny * (k > 0 ? -1 : nz - 1);
        const above = pitch * ny * (k < nz - 1 ? 1 : -k);
        for (let first = 0; first < nx; first += RUN) {
          const count = Math.min(RUN, nx - first);
          for (let n = 0, i = first; n < count; n++, i++) {
            const at = start + i;
            const west = i > 0 ? at - 1 : at + nx - 1;
            if (applied) {
              const u = x[at];
              const east = i < nx - 1 ? at + 1 : start;
              let sum = add(
                add(mul(alongX[west], sub(u, x[west])), mul(alongX[at], sub(u, x[east]))),
                mul(leak[at], u),
              );
              if (DIMENSIONS > 1) {
                const flow = mul(alongY[at + south], sub(u, x[at + south]));
                sum = add(sum, add(flow, mul(alongY[at], sub(u, x[at + north]))));
              }
              if (DIMENSIONS > 2) {
                const flow = mul(alongZ[at + below], sub(u, x[at + below]));
                sum = add(sum, add(flow, mul(alongZ[at], sub(u, x[at + above]))));
              }
              applied[n] = sum;
            }
            if (diagonal) {
              let sum = add(add(alongX[west], alongX[at]), leak[at]);
              if (DIMENSIONS > 1) sum = add(sum, add(alongY[at + south], alongY[at]));
              if (DIMENSIONS > 2) sum = add(sum, add(alongZ[at + below], alongZ[at]));
              diagonal[n] = sum;
            }
          }
          visit(start + first, count, first, j, k);
        }
      }
    },
);
