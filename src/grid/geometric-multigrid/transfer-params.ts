import { pitchOf, type Coarsening } from '../constant-stencil/box-grid.js';

/** What the shaders that pass between two grids must know of them. */
export function transferParams({ fine, coarse, halved, edgeWeight }: Coarsening) {
  return {
    size: fine.size,
    coarseSize: coarse.size,
    rowGroups: pitchOf(fine) / 4,
    coarseRowGroups: pitchOf(coarse) / 4,
    halved,
    edgeWeight,
    evenlySpaced: fine.size.map((n, axis) => n - (fine.gap[axis] === 1 ? 1 : 2)),
    opening: false,
    THREE_D: fine.size[2] > 1,
  };
}

export type TransferParams = ReturnType<typeof transferParams>;
