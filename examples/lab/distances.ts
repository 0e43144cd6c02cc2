// Strokes as signed distances on a square grid of cells: in cells, and negative inside. The least of two distances is
// their union, and max(a, −b) cuts b out of a.
import type { Point, Stroke } from '../common/brush.js';

/** Distances are cut off here, since only those near an outline matter. */
export const FAR = 4;
/** A thinner stroke is widened, or it could slip between the cells' centres, and a wall would leak. */
const LEAST_RADIUS = 1;

/** Visits each cell within `FAR` of a stroke, with its distance. That is never 0, so every cell is on one side. */
export function forEachCellNear(
  { from, to, radius }: Stroke,
  size: number,
  visit: (cell: number, distance: number) => void,
): void {
  const [ax, ay, bx, by] = [...from, ...to].map((fraction) => fraction * size - 0.5);
  const [dx, dy] = [bx - ax, by - ay];
  const halfWidth = Math.max(radius * size, LEAST_RADIUS);
  const first = (a: number, b: number) => Math.max(0, Math.ceil(Math.min(a, b) - halfWidth - FAR));
  const last = (a: number, b: number) => Math.min(size - 1, Math.max(a, b) + halfWidth + FAR);
  const [left, right, top] = [first(ax, bx), last(ax, bx), last(ay, by)];
  for (let j = first(ay, by); j <= top; j++) {
    for (let i = left; i <= right; i++) {
      const along = Math.max(0, Math.min(1, ((i - ax) * dx + (j - ay) * dy) / (dx * dx + dy * dy || 1)));
      const distance = Math.sqrt((i - ax - along * dx) ** 2 + (j - ay - along * dy) ** 2) - halfWidth;
      if (distance < FAR) visit(i + size * j, Math.abs(distance) < 1e-6 ? -1e-6 : Math.max(-FAR, distance));
    }
  }
}

/** The four cells round a point, with the bilinear weights by which the outlines are drawn. */
export function cellsRound(point: Point, size: number): { cell: number; weight: number }[] {
  const [x, y] = point.map((fraction) => Math.max(0, Math.min(size - 1, fraction * size - 0.5)));
  const [left, low] = [x, y].map((place) => Math.min(size - 2, Math.floor(place)));
  return [low, low + 1].flatMap((j) =>
    [left, left + 1].map((i) => ({ cell: i + size * j, weight: (1 - Math.abs(x - i)) * (1 - Math.abs(y - j)) })),
  );
}

export const centreOf = (cell: number, size: number): Point => [
  ((cell % size) + 0.5) / size,
  (Math.floor(cell / size) + 0.5) / size,
];

/** Visits the cells of the square that reaches this far from a cell. */
export function forEachAround(cell: number, size: number, reach: number, visit: (other: number) => void): void {
  const [i, j] = [cell % size, Math.floor(cell / size)];
  for (let y = Math.max(0, j - reach); y <= Math.min(size - 1, j + reach); y++)
    for (let x = Math.max(0, i - reach); x <= Math.min(size - 1, i + reach); x++) visit(x + size * y);
}

/** No outline is nearer than this to a cell whose neighbours are all on its own side. */
const CLEARANCE = 0.75;

/** A copy without the seams of no width that are left where one stroke retraces another. */
export function withoutSeams(distance: Float32Array, size: number): Float32Array<ArrayBuffer> {
  const mended = distance.slice();
  for (let cell = 0; cell < distance.length; cell++) {
    const here = distance[cell];
    if (Math.abs(here) >= CLEARANCE) continue;
    let onOutline = false;
    forEachAround(cell, size, 1, (other) => (onOutline ||= distance[other] < 0 !== here < 0));
    if (!onOutline) mended[cell] = here < 0 ? -CLEARANCE : CLEARANCE;
  }
  return mended;
}
