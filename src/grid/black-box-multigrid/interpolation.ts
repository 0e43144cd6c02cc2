// Interpolation that follows the operator, after Dendy's black-box multigrid. A point between coarse points satisfies
// its own equation, with the stencil collapsed onto the line or plane through them: edges first, then faces, then
// centres.
import { bit, forEachCell, maskOf, placeOf, slotOf, subsetsOf, weightsAt } from './coarsening.js';
import type { Cell, Coarsening } from './coarsening.js';
import { diagonalOf, perAxis, pointsOf, volumeOf, type GridMatrix } from '../grid-matrix.js';

/** A weight of 1. Weights are whole numbers, so that those of a point can add up to it exactly. */
export const WHOLE = 2 ** 15;

/** A path below this share of the diagonal at both ends crosses a gap between two good conductors. */
export const WEAK = 0.02;

/** Couplings that add up to less than this share of the diagonal count as none. */
export const NEGLIGIBLE = 1e-9;

/** The weights of every cell, by `slotOf`. They are 0 at a point that is no unknown. */
export function interpolationWeights(matrix: GridMatrix, coarsening: Coarsening, repeats: Uint8Array): Uint16Array {
  const { slots } = coarsening;
  const weights = new Uint16Array(volumeOf(coarsening.coarseSize) * slots);
  const diagonal = diagonalOf(matrix);
  const middles = subsetsOf(maskOf((axis) => coarsening.step[axis] > 1));
  const ownPlace = placeOf([0, 0, 0], coarsening.dimensions);
  for (let parents = 2; parents <= middles.length; parents *= 2) {
    const rules = middles
      .filter((middle) => subsetsOf(middle).length === parents)
      .map((middle) => pointRule(matrix, diagonal, coarsening, middle, weights));
    forEachCell(matrix, coarsening, repeats, (cell) => {
      const first = cell.corners[0] * slots;
      if (cell.repeats) {
        for (let n = first; n < first + slots; n++) weights[n] = weights[n - slots];
        return;
      }
      if (diagonal[cell.points[ownPlace]] > 0) weights[first] = WHOLE;
      for (const rule of rules) rule(cell);
    });
  }
  return weights;
}

/** The neighbours of a cell's point in its collapsed stencil, each with the links that collapse onto it. */
export function collapsedNeighbours(matrix: GridMatrix, coarsening: Coarsening, position: number[]) {
  const linksBetween = (a: number[], b: number[]) =>
    matrix.links.flatMap((link, n) =>
      [a, b]
        .filter((start, end) => link.every((offset, axis) => start[axis] + offset === (end ? a : b)[axis]))
        .map((start) => ({ values: matrix.conductance[n], place: placeOf(start, coarsening.dimensions) })),
    );
  const across = pointsOf(position.map((midway) => (midway ? 1 : 3)));
  return pointsOf(position.map((midway) => (midway ? 3 : 1))).flatMap((node) => {
    const paths = across.flatMap((offsets) => {
      const via = perAxis((axis) => (position[axis] ? node[axis] : offsets[axis] - 1));
      const [onward] = linksBetween(via, node);
      return linksBetween(position, via).map((first) => ({ first, onward: onward ?? first }));
    });
    if (`${node}` === `${position}` || !paths.length) return [];
    return { place: placeOf(node, coarsening.dimensions), paths, parents: weightsAt(coarsening, node) };
  });
}

/** Finds the weights of a cell's point that is midway along the axes `middle`. */
function pointRule(
  matrix: GridMatrix,
  diagonal: Float64Array,
  coarsening: Coarsening,
  middle: number,
  weights: Uint16Array,
) {
  const { slots } = coarsening;
  const position = perAxis((axis) => bit(middle, axis));
  const ownPlace = placeOf(position, coarsening.dimensions);
  const neighbours = collapsedNeighbours(matrix, coarsening, position);
  const ownParents = subsetsOf(middle).map((corner) => ({ corner, slot: slotOf(coarsening, middle, corner) }));
  const shares = new Float64Array(8);

  return ({ corners, points, short }: Cell) => {
    const own = diagonal[points[ownPlace]];
    if (middle & short || !(own > 0)) return;
    let coupling = 0;
    let total = 0;
    for (const { place, paths, parents } of neighbours) {
      // A link to a point beside the neighbour counts only as far as that point is itself tied to the neighbour.
      let collapsed = 0;
      let strength = 0;
      for (const { first, onward } of paths) {
        const conductance = first.values[points[first.place]];
        collapsed += conductance;
        strength += Math.max(0, Math.min(conductance, onward.values[points[onward.place]]));
      }
      collapsed = Math.max(0, collapsed);
      coupling += collapsed;
      const isCorner = parents.length === 1;
      const weak = WEAK * Math.min(own, diagonal[points[place]]);
      // A coarse point that is no unknown here is free to stand for the unknowns round it.
      if (!(weak > 0)) strength = isCorner ? collapsed : 0;
      else if (strength < weak) strength *= (strength / weak) ** 4;
      total += strength;
      for (const { owner, slot, corner } of parents) {
        shares[corner] += strength * (isCorner ? WHOLE : weights[corners[owner] * slots + slot]);
      }
    }
    // With no path to follow, as along a narrow channel, the point still has to reproduce a constant.
    if (!Number.isFinite(1 / total)) {
      for (const { corner } of ownParents) shares[corner] = WHOLE;
      total = ownParents.length;
    }
    // The weights add up to less than 1 by the share of the point's equation that leaks.
    const leak = Math.max(0, matrix.leak[points[ownPlace]]);
    const scale = (coupling > NEGLIGIBLE * own ? coupling / (coupling + leak) : Math.max(0, 1 - leak / own)) / total;
    // Rounding the running sum keeps the total.
    let sum = 0;
    let given = 0;
    for (const { corner, slot } of ownParents) {
      sum += shares[corner];
      shares[corner] = 0;
      given += weights[corners[0] * slots + slot] = Math.floor(sum * scale + 0.5) - given;
    }
  };
}
