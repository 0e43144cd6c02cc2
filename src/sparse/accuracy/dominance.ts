// Bounds on A⁻¹ for a diagonally dominant matrix, for the price of a few passes over it. They are those of its comparison
// matrix, with |aᵢᵢ| on the diagonal and −|aᵢⱼ| elsewhere, whose inverse is at least |A⁻¹| (Ostrowski).
import { largestMagnitude } from '../../base/precision.js';
import type { Steps } from '../../base/steps.js';
import { Heap } from '../../direct/heap.js';
import { findAsymmetry, rowSizes, type SquareMatrix } from '../../matrix/square-matrix.js';
import { tightest, UNBOUNDED, type Amplification } from './amplification.js';

const ASYMMETRY = 2 ** -50;
/** A row that lacks more than this share of dominance does not lack it by rounding. */
const MOST_DEFICIT = 1e-6;
/** A bound below this needs no improving. */
const WELL_CONDITIONED = 100;
const GROUND = -1;
const ROWS_PER_STEP = 4096;

export function* boundByDominance(matrix: SquareMatrix): Steps<Amplification> {
  const sizes = rowSizes(matrix);
  const margins = sizes.map((size, row) => 2 * Math.abs(matrix.diagonal[row]) - size);
  if (margins.some((margin, row) => margin < -MOST_DEFICIT * sizes[row])) return UNBOUNDED;
  const strict = boundByMargins(sizes, margins);
  if (strict.condition <= WELL_CONDITIONED || findAsymmetry(matrix, ASYMMETRY)) return strict;
  const tree = yield* growTree(matrix, margins);
  return tree ? tightest(strict, boundByTree(tree, sizes, margins)) : strict;
}

/** Varah (1975): max|A⁻¹·g| ≤ max |gᵢ| / marginᵢ. */
function boundByMargins(sizes: Float64Array, margins: Float64Array): Amplification {
  if (!margins.every((margin) => margin > 0)) return UNBOUNDED;
  return {
    condition: largestMagnitude(sizes.map((size, row) => size / margins[row])),
    reach: largestMagnitude(margins.map((margin) => 1 / margin)),
  };
}

/** The paths of least resistance to the ground, in a network whose margins are conductances to it. */
interface Tree {
  /** Each row comes after its parent. */
  order: Int32Array;
  parents: Int32Array;
  /** Of the link to the parent, and of the longest path. */
  resistances: Float64Array;
  height: number;
}

/** Dijkstra's search. Undefined if some row has no path. */
function* growTree({ offsets, columns, values }: SquareMatrix, margins: Float64Array): Steps<Tree | undefined> {
  const resistances = margins.map((margin) => (margin > 0 ? 1 / margin : Infinity));
  const distances = resistances.slice();
  const parents = new Int32Array(margins.length).fill(GROUND);
  const order = new Int32Array(margins.length);
  const reached = new Uint8Array(margins.length);
  const heap = new Heap();
  distances.forEach((distance, row) => distance < Infinity && heap.push(row, distance));
  let count = 0;
  while (heap.size > 0 && count < order.length) {
    const row = heap.pop();
    if (reached[row]) continue;
    reached[row] = 1;
    order[count++] = row;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const next = columns[at];
      const resistance = 1 / Math.abs(values[at]);
      if (!(distances[row] + resistance < distances[next])) continue;
      heap.push(next, (distances[next] = distances[row] + resistance));
      parents[next] = row;
      resistances[next] = resistance;
    }
    if (count % ROWS_PER_STEP === 0) yield;
  }
  return count < order.length ? undefined : { order, parents, resistances, height: largestMagnitude(distances) };
}

/** The current in each row's link, when the sources drain through the tree alone. */
function drain({ order, parents }: Tree, sources: Float64Array): Float64Array {
  const currents = sources.slice();
  for (let at = order.length - 1; at >= 0; at--) {
    const row = order[at];
    if (parents[row] !== GROUND) currents[parents[row]] += currents[row];
  }
  return currents;
}

/** For e = A⁻¹·g, eᵢ² ≤ height · e·A·e, and no flow from g dissipates less than e·A·e (Thomson's principle). */
function boundByTree(tree: Tree, sizes: Float64Array, margins: Float64Array): Amplification {
  const { order, parents, resistances, height } = tree;
  const response = (sources: Float64Array) =>
    Math.sqrt(height * drain(tree, sources).reduce((sum, current, row) => sum + current ** 2 * resistances[row], 0));
  // The network leaves out what rounding has taken from some diagonals. A Neumann series puts it back.
  const omitted = response(margins.map((margin) => Math.max(0, -margin)));
  if (!(omitted < 1)) return UNBOUNDED;
  // Cutting links lowers the least eigenvalue, and the tree's own is at least 1 / (its largest potential).
  const potentials = drain(tree, new Float64Array(sizes.length).fill(1));
  for (const row of order) {
    potentials[row] = potentials[row] * resistances[row] + (parents[row] === GROUND ? 0 : potentials[parents[row]]);
  }
  return {
    condition: response(sizes) / (1 - omitted),
    reach: Math.sqrt(height * largestMagnitude(potentials)) / (1 - omitted),
  };
}
