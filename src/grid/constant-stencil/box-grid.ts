// The grids of a constant stencil: constant coefficients on a node grid whose border is held at 0.
//
// Any size coarsens, because coarse points are every other fine point from the lower side. The upper side may then
// lie less than a step beyond the last unknown, which raises that point's diagonal and shortens its interpolation.
import { padToFour } from '../../backend/backend.js';
import type { Box } from '../../discretisation/discretisation.js';
import type { Triple } from '../../base/arrays.js';
import { perAxis, volumeOf } from '../grid-matrix.js';

export interface BoxGrid extends Box {
  /** Border included; 1 along z in 2D. */
  size: Triple;
  /** From the last unknown to the upper side, in steps: 1 on the finest grid. */
  gap: Triple;
  /** Whether every conductance is 1 and nothing leaks, so that kernels need not multiply. */
  unit: boolean;
}

export const pitchOf = ({ size }: BoxGrid) => padToFour(size[0]);
export const lengthOf = (grid: BoxGrid) => pitchOf(grid) * grid.size[1] * grid.size[2];
export const unknownsAlong = ({ size }: BoxGrid) => perAxis((axis) => Math.max(1, size[axis] - 2));
export const unknownsOf = (grid: BoxGrid) => volumeOf(unknownsAlong(grid));
export const diagonalOf = ({ conductance: [cx, cy, cz], reaction }: Box) => 2 * (cx + cy + cz) + reaction;

/** The factor on the diagonal at each axis's last unknown, where the side's conductance is c / gap. */
export const edgeDiagonalOf = (grid: BoxGrid) =>
  perAxis((axis) => 1 + (grid.conductance[axis] * (1 / grid.gap[axis] - 1)) / diagonalOf(grid));

export interface Coarsening {
  fine: BoxGrid;
  coarse: BoxGrid;
  /** 1 for each axis that is halved. */
  halved: Triple;
  /** A last unknown between a coarse point and the side takes gap / (1 + gap) of that point, in place of ½. */
  edgeWeight: Triple;
}

/** Halves the axes that are strongly coupled: a point smoother smooths along those alone. */
export function coarsen(fine: BoxGrid): Coarsening {
  const { size, gap, conductance, reaction } = fine;
  const counts = unknownsAlong(fine);
  const strongest = Math.max(...conductance.filter((_, axis) => counts[axis] > 1));
  const halved = perAxis((axis) => Number(counts[axis] > 1 && 2 * conductance[axis] >= strongest));
  const coarse: BoxGrid = {
    size: perAxis((axis) => (halved[axis] ? (counts[axis] >> 1) + 2 : size[axis])),
    gap: perAxis((axis) => (halved[axis] ? ((counts[axis] % 2) + gap[axis]) / 2 : gap[axis])),
    conductance: perAxis((axis) => conductance[axis] / 4 ** halved[axis]),
    reaction,
    unit: false,
  };
  const edgeWeight = perAxis((axis) => (halved[axis] && counts[axis] % 2 ? (2 * gap[axis]) / (1 + gap[axis]) : 1));
  return { fine, coarse, halved, edgeWeight };
}

/** The weight that makes SOR fastest on a box with Dirichlet sides and this many steps along each axis. */
export function optimalOmega(box: Box, steps: readonly number[]): number {
  // 1 − ρ for Jacobi's factor ρ, by sines, which do not cancel on fine grids.
  const lowest = steps.reduce((sum, n, axis) => sum + 4 * box.conductance[axis] * Math.sin(Math.PI / (2 * n)) ** 2, 0);
  const shortfall = Math.min(1, (lowest + box.reaction) / diagonalOf(box));
  return 2 / (1 + Math.sqrt(shortfall * (2 - shortfall)));
}
