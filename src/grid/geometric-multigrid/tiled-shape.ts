// What the kernels of the tiled shape have in common.
import type { Scope } from '../../backend/backend.js';
import { diagonalOf, edgeDiagonalOf, pitchOf, type BoxGrid, type Coarsening } from '../constant-stencil/box-grid.js';
import type { Smoothing } from './smoother.js';
import { transferParams } from './transfer-params.js';

/** They sweep in place, as Jacobi cannot. */
export const isTiled = ({ backend }: Scope, { size }: BoxGrid, { smoother }: Smoothing) =>
  backend.tuning.shapes[size[2] > 1 ? 'constant3d' : 'constant2d'] === 'tiled' && smoother === 'gauss-seidel';

export const lanesOf = ({ backend }: Scope, wanted: number) => Math.min(wanted, backend.workgroup.invocations);

const stridesOf = (grid: BoxGrid) => [1, pitchOf(grid), pitchOf(grid) * grid.size[1]];

/** The words of a Level of shaders/grid/geometric-multigrid/steps.wgsl. */
export function levelRecord(coarsening: Coarsening, omega: number, homes = [0, 0, 0, 0]): number[] {
  const { fine, coarse, halved, edgeWeight } = coarsening;
  const last = fine.size.map((n) => Math.max(0, n - 2));
  const integers = [last, stridesOf(fine), stridesOf(coarse), halved, transferParams(coarsening).evenlySpaced];
  const floats = [
    [...fine.conductance, fine.reaction],
    [...edgeDiagonalOf(fine), diagonalOf(fine)],
    [...edgeWeight, omega / diagonalOf(fine)],
  ];
  return [
    ...integers.flatMap((triple, n) => [...triple, homes[n] ?? 0]),
    ...new Uint32Array(Float32Array.from(floats.flat()).buffer),
  ];
}
