import { lengthOf, pitchOf } from '../../src/grid/constant-stencil/box-grid.js';
import { randomValues } from '../support/numbers.js';

export const box = (size, conductance, rest) => ({
  size,
  conductance,
  reaction: 0,
  gap: [1, 1, 1],
  unit: false,
  ...rest,
});

/** Random at the unknowns, and 0 elsewhere. */
export function field(scope, grid, precision, seed) {
  const [nx, ny, nz] = grid.size;
  const pitch = pitchOf(grid);
  const inside = (index, n) => n === 1 || (index > 0 && index < n - 1);
  const values = randomValues(lengthOf(grid), seed).map((value, at) => {
    const row = Math.floor(at / pitch);
    return inside(at % pitch, nx) && inside(row % ny, ny) && inside(Math.floor(row / ny), nz) ? value : 0;
  });
  return scope.upload(precision, values);
}
