import { diagonalOf, edgeDiagonalOf, pitchOf, type BoxGrid } from './box-grid.js';

/** The Params of shaders/grid/constant-stencil/box.wgsl. */
export function boxParams(grid: BoxGrid, omega: number, strips: number, rows: number, extent: [number, number]) {
  const { size, conductance, reaction } = grid;
  const bands = Math.ceil(extent[0] / rows);
  const diagonal = diagonalOf(grid);
  return {
    threads: strips * bands * extent[1],
    size,
    edgeDiagonal: edgeDiagonalOf(grid),
    pitch: pitchOf(grid),
    cx: conductance[0],
    cy: conductance[1],
    cz: conductance[2],
    reaction,
    weight: omega / diagonal,
    diagonal,
    strips,
    bands,
    rows,
    colour: 0,
    opening: 0,
    UNIT: grid.unit,
    THREE_D: size[2] > 1,
  };
}

export type BoxParams = ReturnType<typeof boxParams>;
