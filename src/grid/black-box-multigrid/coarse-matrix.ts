// The Galerkin product PᵀAP, cell by cell. A link adds conductance·g·gᵀ, where g is the difference between the weights
// of its ends, and a leak adds leak·p·pᵀ. Row sums are formed from the sums of g, so a singular matrix stays exactly
// so.
import { bit, forEachCell, maskOf, placeOf, subsetsOf, weightsAt, type Cell, type Coarsening } from './coarsening.js';
import { linksOf, perAxis, pointsOf, volumeOf, type GridMatrix } from '../grid-matrix.js';
import { WHOLE } from './interpolation.js';

export function coarseMatrix(
  fine: GridMatrix,
  coarsening: Coarsening,
  weights: Uint16Array,
  repeats: Uint8Array,
): GridMatrix {
  const { dimensions, coarseSize: size, slots } = coarsening;
  const links = linksOf(dimensions);
  const leak = new Float64Array(volumeOf(size));
  const coarse = { size, pitch: size[0], links, conductance: links.map(() => leak.slice()), leak };
  const pairs = cornerPairs(coarse, dimensions);
  const plans: ReturnType<typeof cellPlan>[] = [];
  // Eight weights for each node of the cell, and a row of zeros after them.
  const nodeWeights = new Float64Array(28 * 8);
  const g = new Float64Array(8);
  const products = new Float64Array(64);
  const leaks = new Float64Array(2 ** dimensions);

  function multiply({ corners, points, short }: Cell) {
    for (const { at } of pairs) products[at] = 0;
    for (let a = 0; a < leaks.length; a++) leaks[a] = 0;
    const { loads, terms } = (plans[short] ??= cellPlan(fine, coarsening, short));
    for (const { owner, slot, at } of loads) nodeWeights[at] = weights[corners[owner] * slots + slot] / WHOLE;
    for (const { values, place, from, to, support } of terms) {
      const value = values[points[place]];
      if (value === 0) continue;
      let sum = 0;
      for (let m = 0; m < support.length; m++) {
        const a = support[m];
        sum += g[m] = nodeWeights[from + a] - nodeWeights[to + a];
        for (let n = 0; n < m; n++) products[8 * a + support[n]] += value * g[m] * g[n];
      }
      if (sum !== 0) for (let m = 0; m < support.length; m++) leaks[support[m]] += value * sum * g[m];
    }
  }

  forEachCell(fine, coarsening, repeats, (cell) => {
    if (!cell.repeats) multiply(cell);
    for (const { values, start, at } of pairs) values[cell.corners[start]] -= products[at];
    for (let a = 0; a < leaks.length; a++) leak[cell.corners[a]] += leaks[a];
  });
  return coarse;
}

/** The weights to load for a cell that is short along the axes `short`, and the links and leaks that it owns. */
export function cellPlan(fine: GridMatrix, coarsening: Coarsening, short: number) {
  const { dimensions } = coarsening;
  const rowOf = ([x, y, z]: number[]) => 8 * (x + 3 * y + 9 * z);
  const nodeOf = (offsets: number[]) => perAxis((axis) => offsets[axis] << bit(short, axis));
  const loads = pointsOf(perAxis((axis) => (axis < dimensions ? 3 - bit(short, axis) : 1)))
    .map(nodeOf)
    .flatMap((node) => weightsAt(coarsening, node).map((w) => ({ ...w, at: rowOf(node) + w.corner })));
  const term = (values: Float64Array, ...ends: number[][]) => {
    const nodes = ends.map(nodeOf);
    const parents = nodes.flatMap((node) => weightsAt(coarsening, node).map(({ corner }) => corner));
    const [from, to = 27 * 8] = nodes.map(rowOf);
    // The axes along which the point that owns the term is midway.
    const middle = maskOf((axis) => ends.every((end) => end[axis] > 0));
    return { values, place: placeOf(ends[0], dimensions), from, to, middle, support: [...new Set(parents)].sort() };
  };
  // A link belongs to the point at the lowest corner of the box that it spans.
  const terms = pointsOf(perAxis((axis) => 2 - bit(short, axis))).flatMap((point) => [
    term(fine.leak, point),
    ...fine.links.map((link, n) =>
      term(fine.conductance[n], ...[-1, 1].map((end) => perAxis((axis) => point[axis] + +(link[axis] === end)))),
    ),
  ]);
  return { loads, terms };
}

/** For each two corners of a cell that are different points: the coarse link that joins them, and where it starts. */
export function cornerPairs({ size, links, conductance }: GridMatrix, dimensions: number) {
  const corners = subsetsOf(2 ** dimensions - 1);
  const extended = maskOf((axis) => size[axis] > 1);
  return corners.flatMap((start) =>
    corners.flatMap((end) => {
      const offset = perAxis((axis) => bit(end & extended, axis) - bit(start & extended, axis));
      const values = conductance[links.findIndex((link) => `${link}` === `${offset}`)];
      return values ? [{ values, start, at: 8 * Math.max(start, end) + Math.min(start, end) }] : [];
    }),
  );
}
