// Nested dissection from the points' positions (George, 1973). The stencil reaches two steps in i, j, i + j and i − j
// alike, so two neighbouring lines of any of these separate. Diagonal lines have the fewest points for their length.
import { identity } from '../direct/arrays.js';

const DIRECTIONS = [
  [1, 1],
  [1, -1],
  [1, 0],
  [0, 1],
];
/** Fewer points than this are eliminated in any order. */
const LEAF = 12;

/** The order of elimination of the unknowns at these dense indices. */
export function dissect(indices: Int32Array, [nx, ny]: readonly number[]): Int32Array {
  const lines = DIRECTIONS.map(([a, b]) => indices.map((at) => a * (at % nx) + b * Math.floor(at / nx) + ny));
  const order = identity(indices.length);
  const counts = new Int32Array(nx + 2 * ny + 1);

  /** The first of the two lines of one direction that cut best, with their points for each pair that they part. */
  function bestCut(part: Int32Array, line: Int32Array) {
    let [least, most] = [counts.length, 0];
    for (let n = 0; n < part.length; n++) {
      const at = line[part[n]];
      counts[at]++;
      least = Math.min(least, at);
      most = Math.max(most, at);
    }
    const best = { line, first: 0, cost: Infinity };
    for (let first = least + 1, before = counts[least]; first + 1 < most; before += counts[first++]) {
      const cut = counts[first] + counts[first + 1];
      const after = part.length - before - cut;
      const cost = cut / (before * after);
      if (cost < best.cost && 4 * Math.min(before, after) >= before + after) Object.assign(best, { first, cost });
    }
    counts.fill(0, least, most + 1);
    return best;
  }

  function split(part: Int32Array): void {
    if (part.length < LEAF) return;
    // An axis must be clearly better, since a diagonal cut also leaves better ones to its halves.
    const { line, first, cost } = lines
      .map((line) => bestCut(part, line))
      .reduce((best, cut, n) => ((n < 2 ? 1 : 1.1) * cut.cost < best.cost ? cut : best));
    if (cost === Infinity) return;
    const before = part.filter((unknown) => line[unknown] < first);
    const after = part.filter((unknown) => line[unknown] > first + 1);
    const separator = part.filter((unknown) => line[unknown] === first || line[unknown] === first + 1);
    split(before);
    split(after);
    part.set(before);
    part.set(after, before.length);
    part.set(separator, before.length + after.length);
  }

  split(order);
  return order;
}
