// Groups the steps of an elimination into fronts: dense blocks that admit a few zeros, for the sake of fewer and larger
// blocks in a shallower tree (Ashcraft and Grimes, 1989).
import type { Steps } from '../base/steps.js';
import { groupByKey } from './arrays.js';
import { columnCounts, eliminationTree, NO_PARENT, postorder } from './elimination-tree.js';
import type { Graph } from './ordering/graph.js';

/** The fronts are in postorder. Front f eliminates order[starts[f]] up to order[starts[f + 1]]. */
export interface AssemblyTree {
  order: Int32Array;
  starts: Int32Array;
  parents: Int32Array;
  /** 0 for a leaf, and otherwise one more than its highest child. */
  levels: Int32Array;
  /** The number of levels. */
  depth: number;
  /** In L + U, with the diagonal once and the zeros inside fronts. */
  entries: number;
  /** Additions and multiplications of an LU factorisation. Cholesky takes half. */
  flops: number;
  /** Σ rows × pivots, and Σ rows, over the fronts. */
  panelValues: number;
  panelRows: number;
}

/** Above this level, a chain is cut into blocks of CHAIN_BLOCK pivots whatever zeros that stores. */
const DEEP = 24;
const CHAIN_BLOCK = 32;

/** The fraction of zeros that a front may hold. More are worth it where a level is saved. */
const allowedZeros = (pivots: number, savesLevel: boolean) =>
  pivots <= 4 ? 0.3 : pivots <= 16 ? (savesLevel ? 0.4 : 0.2) : savesLevel ? 0.15 : 0.05;

const trapezium = (pivots: number, border: number) => pivots * ((pivots + 1) / 2 + border);

export function* buildAssemblyTree(graph: Graph, order: Int32Array): Steps<AssemblyTree> {
  const parents = eliminationTree(graph, order);
  yield;
  const counts = columnCounts(graph, order, parents);
  yield;
  const { joins, levels } = amalgamate(parents, counts);
  yield;
  return collectFronts(order, parents, counts, joins, levels);
}

/** Decides from the leaves up which steps join their parent's front, offering it its highest children first. */
function amalgamate(parents: Int32Array, counts: Int32Array) {
  const size = parents.length;
  const { starts, members: children } = groupByKey(parents, size);
  const joins = new Uint8Array(size);
  const levels = new Int32Array(size);
  const pivots = new Int32Array(size).fill(1);
  const nonzeros = Float64Array.from(counts);
  const highestFirst = (a: number, b: number) => levels[b] - levels[a] || counts[b] - counts[a];
  for (let k = 0; k < size; k++) {
    if (starts[k + 1] - starts[k] > 1) children.subarray(starts[k], starts[k + 1]).sort(highestFirst);
    for (let at = starts[k]; at < starts[k + 1]; at++) {
      const child = children[at];
      const joint = pivots[k] + pivots[child];
      const stored = trapezium(joint, counts[k] - 1);
      const zeros = 1 - (nonzeros[k] + nonzeros[child]) / stored;
      const free = counts[child] - 1 === pivots[k] + counts[k] - 1;
      const savesLevel = levels[child] >= levels[k];
      const inChain = savesLevel && levels[child] >= DEEP && joint <= CHAIN_BLOCK;
      if (free || inChain || zeros <= allowedZeros(joint, savesLevel)) {
        joins[child] = 1;
        pivots[k] = joint;
        nonzeros[k] += nonzeros[child];
      }
      levels[k] = Math.max(levels[k], levels[child] + 1 - joins[child]);
    }
  }
  return { joins, levels };
}

function collectFronts(
  order: Int32Array,
  above: Int32Array,
  counts: Int32Array,
  joins: Uint8Array,
  heights: Int32Array,
) {
  // A front is first known by the rank of its last step among those of the others.
  const lasts: number[] = [];
  const frontOf = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) if (!joins[k]) frontOf[k] = lasts.push(k) - 1;
  for (let k = order.length - 1; k >= 0; k--) if (joins[k]) frontOf[k] = frontOf[above[k]];
  const parentOf = (k: number) => (above[k] === NO_PARENT ? NO_PARENT : frontOf[above[k]]);
  const { ranks } = postorder(new Int32Array(lasts.map(parentOf)));
  for (let k = 0; k < order.length; k++) frontOf[k] = ranks[frontOf[k]];
  const { starts, members } = groupByKey(frontOf, lasts.length);
  for (let k = 0; k < order.length; k++) members[k] = order[members[k]];
  const [parents, levels] = [new Int32Array(lasts.length), new Int32Array(lasts.length)];
  const tree = {
    order: members,
    starts,
    parents,
    levels,
    depth: 0,
    entries: 0,
    flops: 0,
    panelValues: 0,
    panelRows: 0,
  };
  for (const last of lasts) {
    const front = frontOf[last];
    const pivots = starts[front + 1] - starts[front];
    const rows = pivots + counts[last] - 1;
    parents[front] = parentOf(last);
    levels[front] = heights[last];
    tree.depth = Math.max(tree.depth, heights[last] + 1);
    tree.entries += frontEntries(rows, pivots);
    tree.flops += frontFlops(rows, pivots);
    tree.panelValues += rows * pivots;
    tree.panelRows += rows;
  }
  return tree;
}

export const frontEntries = (rows: number, pivots: number) => pivots * (2 * rows - pivots);

export const frontFlops = (rows: number, pivots: number) => (2 * (rows ** 3 - (rows - pivots) ** 3)) / 3;
