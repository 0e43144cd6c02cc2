// A solution near a body, a corner or a jump in k: the quadratic that best fits what is known on this side of it
// (moving least squares: Lancaster and Šalkauskas, 1981). Lengths are in cells.
import type { Terrain } from './terrain.js';

/** Of the data that count, by dimension. More of them smooth the scheme's rough error, and nearer ones follow a curve. */
const RADII = [3.5, 3.5, 3];
/** The scheme meets a surface's value only to O(h²), which would tilt a slope by O(h). So it counts where points are few. */
const SURFACE_SOFTENING = 32;
/** A term that the data determine less well than this is left out, as across a channel one point wide. */
const LEAST_PIVOT = 1e-4;
/** The root mean square by which a quadratic may miss its data, over their range. */
const MOST_MISFIT = 0.1;

/**
 * The value, and the slope along each axis, at the place from which a wet point lies at `seed.offset`. A datum at a
 * distance d weighs about 1 / (d² + softening): with none the fit interpolates, and with 1 no short link can tilt it.
 */
export function fit(terrain: Terrain, seed: { index: number; offset: number[] }, softening: number): number[] {
  const { u } = terrain;
  const { length } = seed.offset;
  const reach = RADII[length - 1] ** 2;
  const terms = ((length + 1) * (length + 2)) / 2;
  // The normal equations, with their right-hand side as the last column.
  const rows = Array.from({ length: terms }, () => new Array<number>(terms + 1).fill(0));
  const base = u(seed.index);
  const data: number[][] = [];
  let meetsShape = false;

  function add(at: number[], value: () => number, softening: number): boolean {
    const square = at.reduce((sum, x) => sum + x * x, 0);
    if (square >= reach) return false;
    const weight = (1 - square / reach) ** 2 / (square + softening + 1e-30);
    const row = [1, ...at];
    at.forEach((x, a) => at.forEach((y, b) => b > a || row.push(x * y)));
    row.push(value() - base);
    data.push(row);
    for (let i = 0; i < terms; i++) for (let j = 0; j <= terms; j++) rows[i][j] += weight * row[i] * row[j];
    return true;
  }

  // The data are gathered along open links, so that none comes from beyond a thin wall or electrode.
  const reached = new Map([[0, seed]]);
  for (const [key, { index, offset: at }] of reached) {
    if (!add(at, () => u(index), softening) || (key && terrain.fixed?.[index])) continue;
    at.forEach((_, axis) => {
      const moved = (by: number) => at.map((x, other) => (other === axis ? x + by : x));
      for (const step of [-1, 1]) {
        const next = terrain.next(index, axis, step);
        const end = next < 0 && terrain.end(index, axis, step);
        const nextKey = key + step * 16 ** axis;
        if (end) add(moved(step * end[0]), () => end[1], SURFACE_SOFTENING * softening);
        if (end && terrain.problem.shapes) meetsShape = true;
        if (next >= 0 && !reached.has(nextKey)) reached.set(nextKey, { index: next, offset: moved(step) });
      }
    });
  }

  // Gauss-Jordan elimination, lowest degree first.
  rows.forEach((pivotRow, p) => {
    const pivot = pivotRow[p];
    rows[p] = pivotRow.map((entry) => (pivot > LEAST_PIVOT ? entry / pivot : 0));
    for (const row of rows) for (let j = terms; j >= p && row !== rows[p]; j--) row[j] -= row[p] * rows[p][j];
  });
  const fitted = rows.map((row) => row[terms]);
  const value = meetsShape ? restrained(fitted, data, length) : fitted[0];
  return fitted.with(0, base + value);
}

/**
 * In a hairline beside a conductor the data are few, or jump, and a quadratic swings far beyond them. Its value is then
 * kept within their range. A row of `data` has the terms, and then the datum.
 */
function restrained(fitted: number[], data: number[][], dimensions: number): number {
  const terms = fitted.length;
  const [least, most] = [Math.min, Math.max].map((extreme) => extreme(...data.map((row) => row[terms])));
  const misfits = data.map((row) => fitted.reduce((rest, factor, term) => rest - factor * row[term], row[terms]));
  const misfit = Math.hypot(...misfits) / Math.sqrt(data.length);
  const trusted = data.length >= dimensions * terms && misfit <= MOST_MISFIT * (most - least);
  return trusted ? fitted[0] : Math.max(least, Math.min(fitted[0], most));
}
