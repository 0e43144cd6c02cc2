// A piece is a set of cells joined along their sides. Without bending it can only be a plane, which has three
// coefficients. Pieces that touch at a corner are hinged there.
import { unsupported } from '../base/errors.js';
import { NORTH_EAST, NORTH_WEST, SOUTH_EAST, type Body } from './body.js';

export interface Piece {
  /** The dense indices of its cells' corners. */
  points: number[];
  /** Its plane is a + b·(i − centre[0]) / extent[0] + c·(j − centre[1]) / extent[1]. */
  centre: number[];
  extent: number[];
}

export interface Pieces {
  pieces: Piece[];
  /** The piece of each cell, or −1. */
  pieceOf: Int32Array;
  hinges: { at: number; between: [number, number] }[];
}

/** Their motions are found by dense elimination. */
const MOST_PIECES = 256;

export function piecesOf({ grid, around }: Body): Pieces {
  const [nx] = grid.size;
  const pieceOf = new Int32Array(grid.points).fill(-1);
  const listedBy = pieceOf.slice();
  const { pieces, hinges }: Omit<Pieces, 'pieceOf'> = { pieces: [], hinges: [] };
  for (let first = 0; first < grid.points; first++) {
    if (!(around[first] & NORTH_EAST) || pieceOf[first] >= 0) continue;
    if (pieces.length === MOST_PIECES) {
      throw unsupported(`The cutout leaves more than ${MOST_PIECES} separate pieces. Solve them in several plates.`);
    }
    const piece = (pieceOf[first] = pieces.length);
    const [points, cells]: number[][] = [[], [first]];
    const join = (cell: number, exists: number) => {
      if (exists && pieceOf[cell] < 0) pieceOf[cells[cells.push(cell) - 1]] = piece;
    };
    const list = (at: number) => {
      if (listedBy[at] === piece) return;
      if (listedBy[at] >= 0) hinges.push({ at, between: [listedBy[at], piece] });
      listedBy[at] = piece;
      points.push(at);
    };
    for (const cell of cells) {
      for (const at of [cell, cell + 1, cell + nx, cell + nx + 1]) list(at);
      join(cell - 1, around[cell] & NORTH_WEST);
      join(cell - nx, around[cell] & SOUTH_EAST);
      join(cell + 1, around[cell + 1] & NORTH_EAST);
      join(cell + nx, around[cell + nx] & NORTH_EAST);
    }
    pieces.push(withFrame(points, nx));
  }
  return { pieces, pieceOf, hinges };
}

function withFrame(points: number[], nx: number): Piece {
  const ranges = [(at: number) => at % nx, (at: number) => Math.floor(at / nx)].map((index) => [
    points.reduce((least, at) => Math.min(least, index(at)), Infinity),
    points.reduce((most, at) => Math.max(most, index(at)), 0),
  ]);
  return { points, centre: ranges.map(([a, b]) => (a + b) / 2), extent: ranges.map(([a, b]) => (b - a) / 2) };
}

/** What multiplies a plane's coefficients to give its height at a place, in steps along each axis. */
export const heightAt = ({ centre, extent }: Piece, i: number, j: number) => [
  1,
  (i - centre[0]) / extent[0],
  (j - centre[1]) / extent[1],
];
