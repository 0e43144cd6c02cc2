// Most cells of most problems lie in uniform material. Set-up copies their results from the cell before.
import { finePoints, type Coarsening } from './coarsening.js';
import { perAxis, pointsOf, volumeOf, wrappedIndex, type GridMatrix } from '../grid-matrix.js';

/** A cell's weights and its part of the coarse matrix depend on the fine points at −1 to 3 along each axis. */
const WINDOW = 5;

/** By coarse index: 1 where a cell sees the same matrix as the one before it along x. */
export function findRepeats(matrix: GridMatrix, coarsening: Coarsening): Uint8Array {
  const { size, leak } = matrix;
  const [step] = coarsening.step;
  const differs = new Uint8Array(leak.length);
  for (const values of [leak, ...matrix.conductance]) {
    for (let at = step; at < leak.length; at++) if (values[at] !== values[at - step]) differs[at] = 1;
  }

  const [xs, ys, zs] = finePoints(coarsening);
  const [nx, ny, nz] = coarsening.coarseSize;
  const rows = pointsOf(perAxis((axis) => (axis ? Math.min(WINDOW, size[axis]) : 1)));
  const repeats = new Uint8Array(volumeOf(coarsening.coarseSize));
  const column = new Uint8Array(size[0]);
  for (let row = 0; row < ny * nz; row++) {
    column.fill(0);
    for (const [, dj, dk] of rows) {
      const first = wrappedIndex(matrix, 0, ys[row % ny] + dj - 1, zs[Math.floor(row / ny)] + dk - 1);
      for (let i = 0; i < column.length; i++) column[i] |= differs[first + i];
    }
    // The cells near the ends may be short, or see round the end.
    for (let i = 2; i < nx - 4; i++) {
      let changed = 0;
      for (let n = 0; n < WINDOW; n++) changed |= column[xs[i] + n - 1];
      repeats[row * nx + i] = 1 - changed;
    }
  }
  return repeats;
}
