// The shape of a Cholesky factor, in time near that of reading the matrix, however much fill there is.
import { invert } from './arrays.js';
import type { Graph } from './ordering/graph.js';

export const NO_PARENT = -1;

/** The parent of step k is the first later step with an entry in column k of L (Liu, 1986). */
export function eliminationTree({ size, offsets, neighbours }: Graph, order: Int32Array): Int32Array {
  const steps = invert(order);
  const parents = new Int32Array(size).fill(NO_PARENT);
  const shortcuts = new Int32Array(size).fill(NO_PARENT);
  for (let k = 0; k < size; k++) {
    for (let at = offsets[order[k]]; at < offsets[order[k] + 1]; at++) {
      for (let node = steps[neighbours[at]]; node < k;) {
        const above = shortcuts[node];
        shortcuts[node] = k;
        if (above === NO_PARENT) parents[node] = k;
        node = above === NO_PARENT ? k : above;
      }
    }
  }
  return parents;
}

/** For a forest whose parents follow their children: each node's rank in a postorder, and the least in its subtree. */
export function postorder(parents: Int32Array): { ranks: Int32Array; firsts: Int32Array } {
  const sizes = new Int32Array(parents.length).fill(1);
  for (let node = 0; node < parents.length; node++)
    if (parents[node] !== NO_PARENT) sizes[parents[node]] += sizes[node];
  const ranks = new Int32Array(parents.length);
  const firsts = new Int32Array(parents.length);
  // Subtrees are handed their ranks from the top down, and `firsts` falls as a node's children take theirs.
  for (let node = parents.length - 1, free = parents.length; node >= 0; node--) {
    const parent = parents[node];
    firsts[node] = ranks[node] = (parent === NO_PARENT ? free : firsts[parent]) - 1;
    if (parent === NO_PARENT) free -= sizes[node];
    else firsts[parent] -= sizes[node];
  }
  return { ranks, firsts };
}

/**
 * The entries in each column of L, with the diagonal (Gilbert, Ng and Peyton, 1994). Row i of L is a subtree with root
 * i. It adds 1 at each of its leaves, and takes 1 where two consecutive ones meet and above its root, so that the sum
 * over the descendants of k counts the rows that hold k.
 */
export function columnCounts({ size, offsets, neighbours }: Graph, order: Int32Array, parents: Int32Array): Int32Array {
  const steps = invert(order);
  const { ranks, firsts } = postorder(parents);
  const visits = invert(ranks);
  const counts = new Int32Array(size);
  const lastLeaves = new Int32Array(size).fill(-1);
  /** Leads from a visited node towards its lowest ancestor that is not. */
  const links = new Int32Array(size).fill(-1);
  for (let rank = 0; rank < size; rank++) {
    const k = visits[rank];
    if (firsts[k] === rank) counts[k]++;
    for (let at = offsets[order[k]]; at < offsets[order[k] + 1]; at++) {
      const row = steps[neighbours[at]];
      const last = lastLeaves[row];
      if (row < k || (last >= 0 && ranks[last] >= firsts[k])) continue;
      counts[(lastLeaves[row] = k)]++;
      if (last >= 0) counts[findRoot(links, last)]--;
    }
    if (parents[k] !== NO_PARENT) counts[(links[k] = parents[k])]--;
  }
  for (let k = 0; k < size; k++) if (parents[k] !== NO_PARENT) counts[parents[k]] += counts[k];
  return counts;
}

function findRoot(links: Int32Array, start: number): number {
  let root = start;
  while (links[root] >= 0) root = links[root];
  for (let node = start; node !== root;) {
    const next = links[node];
    links[node] = root;
    node = next;
  }
  return root;
}
