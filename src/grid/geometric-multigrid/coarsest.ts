import type { Scope, Vector } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import { createDirectSolve } from '../../methods/multigrid/coarsest-kernels.js';
import { inverseFactor } from '../../methods/multigrid/inverse-factor.js';
import { linksOf, toSmallMatrix, pointsOf, wrappedIndex, type GridMatrix } from '../grid-matrix.js';
import {
  diagonalOf,
  edgeDiagonalOf,
  lengthOf,
  optimalOmega,
  pitchOf,
  unknownsAlong,
  unknownsOf,
  type BoxGrid,
} from '../constant-stencil/box-grid.js';
import { prepareRedBlack } from '../constant-stencil/operator.js';

/** A grid with no more unknowns than this is solved directly. */
export const DIRECT_UNKNOWNS = 64;

function matrixOf(grid: BoxGrid): GridMatrix {
  const { size } = grid;
  const edge = edgeDiagonalOf(grid);
  const [leak, ...conductance] = [0, 1, 2, 3].map(() => new Float64Array(lengthOf(grid)));
  const matrix = { size, pitch: pitchOf(grid), links: linksOf(3).slice(0, 3), conductance, leak };
  for (const point of pointsOf(size)) {
    if (point.some((index, axis) => size[axis] > 1 && index % (size[axis] - 1) === 0)) continue;
    const at = wrappedIndex(matrix, ...point);
    // The leak is what the links to other unknowns leave of the diagonal.
    leak[at] = point.reduce(
      (diagonal, index, axis) => diagonal * (index === size[axis] - 2 ? edge[axis] : 1),
      diagonalOf(grid),
    );
    point.forEach((index, axis) => {
      conductance[axis][at] = index < size[axis] - 2 ? grid.conductance[axis] : 0;
      leak[at] -= conductance[axis][at] + (index > 1 ? grid.conductance[axis] : 0);
    });
  }
  return matrix;
}

/** The inverse of a small grid's matrix, over its unknowns alone: Wᵀ·W for the factor W of inverse-factor.ts. */
export function inverseOf(grid: BoxGrid): number[] {
  const matrix = matrixOf(grid);
  const factor = inverseFactor(toSmallMatrix(matrix));
  const n = lengthOf(grid);
  const first = Number(grid.size[2] > 1);
  const unknowns = pointsOf(unknownsAlong(grid)).map(([i, j, k]) => wrappedIndex(matrix, i + 1, j + 1, k + first));
  const entry = (i: number, j: number) =>
    unknowns.reduce((sum, k) => (k < i || k < j ? sum : sum + factor[k * n + i] * factor[k * n + j]), 0);
  return unknowns.flatMap((i) => unknowns.map((j) => entry(i, j)));
}

/** The SOR sweeps that a grid too large for its inverse takes, which gain about two digits; otherwise none. */
export function coarsestRelaxation(grid: BoxGrid) {
  const steps = unknownsAlong(grid).map((count) => count + 1);
  const omega = optimalOmega(grid, steps);
  return { omega, sweeps: unknownsOf(grid) > DIRECT_UNKNOWNS ? Math.ceil(7 / (2 - omega)) : 0 };
}

export function prepareCoarsest(scope: Scope, precision: Precision, grid: BoxGrid): (r: Vector, e: Vector) => void {
  const { omega, sweeps } = coarsestRelaxation(grid);
  if (sweeps === 0) {
    return createDirectSolve(scope, precision, toSmallMatrix(matrixOf(grid)), scope.vector(precision, lengthOf(grid)));
  }
  const first = prepareRedBlack(scope, precision, grid, omega, { fromZero: true });
  const later = prepareRedBlack(scope, precision, grid, omega);
  return (r, e) => {
    for (let i = 0; i < sweeps; i++) (i === 0 ? first : later)(r, e);
  };
}
