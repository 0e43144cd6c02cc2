// Right, up, left, down: each is a left turn from the one before.
const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
] as const;

/**
 * The faces between the regions of a square grid and the points outside them, as (i, j, outward x, outward y) for
 * the point inside. They come in their order round each outline, anticlockwise, which spaces field lines evenly.
 */
export function outlineFaces(size: number, isInside: (index: number) => boolean): Int32Array<ArrayBuffer> {
  const onGrid = (i: number, j: number) => i >= 0 && j >= 0 && i < size && j < size;
  const inside = (i: number, j: number) => onGrid(i, j) && isInside(i + size * j);
  const walked = new Uint8Array(size * size);
  const faces: number[] = [];

  function walk(i: number, j: number, side: number) {
    while (!(walked[i + size * j] & (1 << side))) {
      walked[i + size * j] |= 1 << side;
      const [outX, outY] = DIRECTIONS[side];
      const [aheadX, aheadY] = DIRECTIONS[(side + 1) % 4];
      if (onGrid(i + outX, j + outY)) faces.push(i, j, outX, outY);
      if (!inside(i + aheadX, j + aheadY)) side = (side + 1) % 4;
      else if (!inside(i + aheadX + outX, j + aheadY + outY)) [i, j] = [i + aheadX, j + aheadY];
      else [i, j, side] = [i + aheadX + outX, j + aheadY + outY, (side + 3) % 4];
    }
  }

  for (let j = 0; j < size; j++) {
    for (let i = 0; i < size; i++) {
      // Every outline has a face that looks right.
      if (inside(i, j) && !inside(i + 1, j)) walk(i, j, 0);
    }
  }
  return Int32Array.from(faces);
}
