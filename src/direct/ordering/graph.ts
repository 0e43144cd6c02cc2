// The undirected graph of a matrix, and its breadth-first searches.
import type { Rows } from '../../matrix/square-matrix.js';

/** Every edge is listed at both ends, and no vertex is its own neighbour. */
export interface Graph {
  size: number;
  offsets: Int32Array;
  neighbours: Int32Array;
}

export const degreeOf = ({ offsets }: Graph, vertex: number) => offsets[vertex + 1] - offsets[vertex];

/** The pattern of A + Aᵀ, from the entries off the diagonal. */
export function graphOf({ offsets: starts, columns }: Rows): Graph {
  const size = starts.length - 1;
  const offsets = new Int32Array(size + 1);
  for (let at = 0; at < columns.length; at++) offsets[columns[at] + 1]++;
  for (let row = 0; row < size; row++) offsets[row + 1] += offsets[row] + starts[row + 1] - starts[row];
  const ends = offsets.slice(0, size);
  const neighbours = new Int32Array(offsets[size]);
  for (let row = 0; row < size; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      neighbours[ends[row]++] = columns[at];
      neighbours[ends[columns[at]]++] = row;
    }
  }
  const seenBy = new Int32Array(size).fill(-1);
  let count = 0;
  for (let row = 0, at = 0; row < size; offsets[++row] = count) {
    for (; at < ends[row]; at++) {
      if (seenBy[neighbours[at]] !== row) seenBy[(neighbours[count++] = neighbours[at])] = row;
    }
  }
  return { size, offsets, neighbours: neighbours.slice(0, count) };
}

/** The graph on `vertices`, numbered in that order. `scratch` has a zero for each vertex of `graph`, before and after. */
export function subgraph(graph: Graph, vertices: Int32Array, scratch: Int32Array): Graph {
  const size = vertices.length;
  let count = 0;
  for (let i = 0; i < size; i++) {
    scratch[vertices[i]] = i + 1;
    count += degreeOf(graph, vertices[i]);
  }
  const offsets = new Int32Array(size + 1);
  const neighbours = new Int32Array(count);
  count = 0;
  for (let i = 0; i < size; offsets[++i] = count) {
    for (let at = graph.offsets[vertices[i]], end = graph.offsets[vertices[i] + 1]; at < end; at++) {
      const local = scratch[graph.neighbours[at]];
      if (local > 0) neighbours[count++] = local - 1;
    }
  }
  for (let i = 0; i < size; i++) scratch[vertices[i]] = 0;
  return { size, offsets, neighbours };
}

/** Breadth-first searches. `levels` counts from 1, and is 0 for a vertex that none has reached. */
export class Search {
  readonly levels: Int32Array;
  readonly #queue: Int32Array;
  readonly #graph: Graph;

  constructor(graph: Graph) {
    this.#graph = graph;
    this.levels = new Int32Array(graph.size);
    this.#queue = new Int32Array(graph.size);
  }

  /** The vertices newly reached from `root`, in order. The next search overwrites the list. */
  from(root: number): Int32Array {
    const { offsets, neighbours } = this.#graph;
    const { levels } = this;
    const queue = this.#queue;
    let count = 1;
    levels[(queue[0] = root)] = 1;
    for (let head = 0; head < count; head++) {
      const vertex = queue[head];
      for (let at = offsets[vertex], end = offsets[vertex + 1]; at < end; at++) {
        if (levels[neighbours[at]] === 0) levels[(queue[count++] = neighbours[at])] = levels[vertex] + 1;
      }
    }
    return queue.subarray(0, count);
  }

  forget(reached: Int32Array): void {
    for (let i = 0; i < reached.length; i++) this.levels[reached[i]] = 0;
  }

  /** A vertex of least degree in the last level of a search. */
  farthest(reached: Int32Array): number {
    let best = reached[reached.length - 1];
    for (let i = reached.length - 2; i >= 0 && this.levels[reached[i]] === this.levels[best]; i--) {
      if (degreeOf(this.#graph, reached[i]) <= degreeOf(this.#graph, best)) best = reached[i];
    }
    return best;
  }
}
