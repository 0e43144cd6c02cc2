// Right, up, left, down: each is a left turn from the one before.
const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
] as const;

/**
 * The faces between the marked cells of a square grid, or the ghost cells round it, and the cells that are not marked.
 * Each is (i, j, outward x, outward y) of its marked cell. They come in their order along each outline, with the
 * marked side on the left, which lets field lines start evenly spaced.
 */
export function outlineFaces(size: number, isMarked: (cell: number) => boolean): Int32Array<ArrayBuffer> {
  const marked = (i: number, j: number) => i < 0 || j < 0 || i >= size || j >= size || isMarked(i + size * j);
  const walkedSides = new Uint8Array((size + 2) ** 2);
  const faces: number[] = [];

  function walk(i: number, j: number, side: number) {
    for (let cell; !(walkedSides[(cell = i + 1 + (size + 2) * (j + 1))] & (1 << side));) {
      walkedSides[cell] |= 1 << side;
      const [outX, outY] = DIRECTIONS[side];
      const [aheadX, aheadY] = DIRECTIONS[(side + 1) % 4];
      faces.push(i, j, outX, outY);
      if (!marked(i + aheadX, j + aheadY)) side = (side + 1) % 4;
      else if (!marked(i + aheadX + outX, j + aheadY + outY)) [i, j] = [i + aheadX, j + aheadY];
      else [i, j, side] = [i + aheadX + outX, j + aheadY + outY, (side + 3) % 4];
    }
  }

  // Every outline has a face that looks right.
  for (let j = 0; j < size; j++) {
    for (let i = -1; i < size; i++) if (marked(i, j) && !marked(i + 1, j)) walk(i, j, 0);
  }
  return Int32Array.from(faces);
}
