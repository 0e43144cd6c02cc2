// Approximate minimum degree (Amestoy, Davis and Duff, 1996). An eliminated vertex becomes an element, which stands for
// the clique of its neighbours, and vertices with the same neighbours merge into one of greater weight.
import { withRoom } from '../arrays.js';
import type { Work } from '../progress.js';
import { degreeOf, type Graph } from './graph.js';

const NONE = -1;
/** Entries of lists that are visited between two chances to pause. */
const STEP_WORK = 2 ** 16;

/**
 * The order of elimination. Vertices marked in `held` count in degrees, but are left out. Once L is sure to have more
 * than `mostEntries`, it returns a lower bound on them instead.
 */
export function* minimumDegree(
  graph: Graph,
  mostEntries: number,
  held: Uint8Array = new Uint8Array(graph.size),
): Work<Int32Array | number> {
  const quotient = new QuotientGraph(graph, held);
  const { order } = quotient;
  while (quotient.placed < order.length) {
    quotient.advance(mostEntries);
    if (quotient.leastEntries > mostEntries) return quotient.leastEntries;
    yield { phase: 'ordering', fraction: quotient.placed / order.length };
  }
  return order;
}

class QuotientGraph {
  readonly order: Int32Array;
  placed = 0;
  leastEntries = 0;
  #entries = 0;
  #work = 0;
  readonly #held: Uint8Array;
  /** The list of vertex v begins at starts[v]: its elements up to splits[v], then its vertices up to ends[v]. */
  readonly #lists: Int32Array;
  readonly #starts: Int32Array;
  readonly #splits: Int32Array;
  readonly #ends: Int32Array;
  /** The vertices of element e are members[starts[e]] up to members[ends[e]]. */
  #members: Int32Array;
  #memberCount = 0;
  /** The vertices that each stands for: 0 once it is merged or eliminated. They form a ring through `merged`. */
  readonly #weights: Int32Array;
  readonly #merged: Int32Array;
  /** For an element, the weight of its vertices, or NONE once another has absorbed it. */
  readonly #degrees: Int32Array;
  /** For an element, the weight of its vertices outside the newest element. */
  readonly #outside: Int32Array;
  /** The latest pivot that met each vertex or element. */
  readonly #metBy: Int32Array;
  /** Doubly linked lists of the vertices by degree. */
  readonly #heads: Int32Array;
  readonly #next: Int32Array;
  readonly #previous: Int32Array;
  #leastDegree = 0;
  /** Chains of the newest element's vertices by a hash of their lists. They borrow `next`, and `previous` for the hash. */
  readonly #buckets: Int32Array;
  readonly #listedBy: Int32Array;

  constructor(graph: Graph, held: Uint8Array) {
    const { size, offsets, neighbours } = graph;
    const filled = (value: number) => new Int32Array(size).fill(value);
    this.order = new Int32Array(held.reduce((free, flag) => free - flag, size));
    this.#held = held;
    this.#lists = neighbours.slice();
    this.#starts = offsets.slice(0, size);
    this.#splits = offsets.slice(0, size);
    this.#ends = offsets.slice(1);
    this.#members = new Int32Array(neighbours.length);
    this.#weights = filled(1);
    this.#merged = filled(0);
    this.#degrees = filled(0);
    this.#outside = filled(0);
    this.#metBy = filled(NONE);
    this.#heads = filled(NONE);
    this.#next = filled(NONE);
    this.#previous = filled(NONE);
    this.#buckets = filled(NONE);
    this.#listedBy = filled(NONE);
    for (let vertex = 0; vertex < size; vertex++)
      this.#enlist((this.#merged[vertex] = vertex), degreeOf(graph, vertex));
  }

  advance(mostEntries: number): void {
    for (this.#work = 0; this.#work < STEP_WORK && this.placed < this.order.length; this.#work++) {
      while (this.#heads[this.#leastDegree] === NONE) this.#leastDegree++;
      const pivot = this.#heads[this.#leastDegree];
      const before = this.placed;
      this.#delist(pivot);
      this.#place(pivot);
      this.#formElement(pivot);
      this.#measureElements(pivot);
      for (let at = this.#starts[pivot]; at < this.#ends[pivot]; at++) this.#prune(this.#members[at], pivot);
      this.#mergeTwins(pivot);
      const clique = this.#updateDegrees(pivot);
      const pivots = this.placed - before;
      this.#entries += pivots * ((pivots + 1) / 2 + clique);
      this.leastEntries = Math.max(this.leastEntries, this.#entries + (clique * (clique + 1)) / 2);
      if (this.leastEntries > mostEntries) return;
    }
  }

  #enlist(vertex: number, degree: number): void {
    this.#degrees[vertex] = degree;
    if (this.#held[vertex]) return;
    const head = (this.#next[vertex] = this.#heads[degree]);
    if (head !== NONE) this.#previous[head] = vertex;
    this.#previous[vertex] = NONE;
    this.#heads[degree] = vertex;
    if (degree < this.#leastDegree) this.#leastDegree = degree;
  }

  #delist(vertex: number): void {
    if (this.#held[vertex]) return;
    const next = this.#next[vertex];
    const previous = this.#previous[vertex];
    if (next !== NONE) this.#previous[next] = previous;
    if (previous !== NONE) this.#next[previous] = next;
    else this.#heads[this.#degrees[vertex]] = next;
  }

  #place(vertex: number): void {
    for (let left = this.#weights[vertex], v = vertex; left > 0; left--, v = this.#merged[v]) {
      this.order[this.placed++] = v;
    }
    this.#weights[vertex] = 0;
  }

  /** The union of the pivot's vertices and those of its elements, which it absorbs. */
  #formElement(pivot: number): void {
    const first = this.#memberCount;
    this.#members = withRoom(this.#members, first + this.#weights.length);
    for (let at = this.#starts[pivot]; at < this.#splits[pivot]; at++) {
      const element = this.#lists[at];
      if (this.#degrees[element] !== NONE)
        this.#gather(this.#members, this.#starts[element], this.#ends[element], pivot);
      this.#degrees[element] = NONE;
    }
    this.#gather(this.#lists, this.#splits[pivot], this.#ends[pivot], pivot);
    this.#starts[pivot] = first;
    this.#ends[pivot] = this.#memberCount;
  }

  #gather(list: Int32Array, start: number, end: number, pivot: number): void {
    for (let at = start; at < end; at++) {
      const vertex = list[at];
      if (this.#weights[vertex] === 0 || this.#metBy[vertex] === pivot) continue;
      this.#metBy[vertex] = pivot;
      this.#members[this.#memberCount++] = vertex;
      this.#delist(vertex);
    }
  }

  /** |Lₑ \ Lₚ| for every element e that shares a vertex with the pivot's. */
  #measureElements(pivot: number): void {
    for (let member = this.#starts[pivot]; member < this.#ends[pivot]; member++) {
      const vertex = this.#members[member];
      for (let at = this.#starts[vertex]; at < this.#splits[vertex]; at++) {
        const element = this.#lists[at];
        if (this.#metBy[element] !== pivot) this.#outside[element] = this.#degrees[element];
        this.#metBy[element] = pivot;
        this.#outside[element] -= this.#weights[vertex];
      }
    }
  }

  /** Replaces what the new element covers in a vertex's list, and bounds the vertex's degree outside it. */
  #prune(vertex: number, pivot: number): void {
    const lists = this.#lists;
    let to = this.#starts[vertex];
    let degree = 0;
    let hash = 0;
    this.#work += this.#ends[vertex] - to;
    for (let at = to; at < this.#splits[vertex]; at++) {
      const element = lists[at];
      if (this.#outside[element] <= 0) this.#degrees[element] = NONE;
      else {
        degree += this.#outside[element];
        hash = (hash + (lists[to++] = element)) | 0;
      }
    }
    const split = to;
    for (let at = this.#splits[vertex]; at < this.#ends[vertex]; at++) {
      const other = lists[at];
      if (this.#weights[other] === 0 || this.#metBy[other] === pivot) continue;
      degree += this.#weights[other];
      hash = (hash + (lists[to++] = other)) | 0;
    }
    // With no neighbour outside the element, it causes no fill.
    if (degree === 0 && !this.#held[vertex]) return this.#place(vertex);
    lists[to] = lists[split];
    lists[split] = pivot;
    this.#splits[vertex] = split + 1;
    this.#ends[vertex] = to + 1;
    this.#degrees[vertex] = Math.min(this.#degrees[vertex], degree);
    const bucket = (this.#previous[vertex] = (hash & 0x3fffffff) % this.#buckets.length);
    this.#next[vertex] = this.#buckets[bucket];
    this.#buckets[bucket] = vertex;
  }

  #mergeTwins(pivot: number): void {
    const next = this.#next;
    for (let member = this.#starts[pivot]; member < this.#ends[pivot]; member++) {
      if (this.#weights[this.#members[member]] === 0) continue;
      const bucket = this.#previous[this.#members[member]];
      for (let vertex = this.#buckets[bucket]; vertex !== NONE && next[vertex] !== NONE; vertex = next[vertex]) {
        if (this.#weights[vertex] > 0) this.#absorbTwins(vertex);
      }
      this.#buckets[bucket] = NONE;
    }
  }

  /** Merges into `vertex` those later in its chain that have the same list. */
  #absorbTwins(vertex: number): void {
    const lists = this.#lists;
    const length = this.#ends[vertex] - this.#starts[vertex];
    // A stale mark does no harm: what has left this list has left those of the newest element's other vertices too.
    for (let at = this.#starts[vertex]; at < this.#ends[vertex]; at++) this.#listedBy[lists[at]] = vertex;
    for (let twin = this.#next[vertex]; twin !== NONE; twin = this.#next[twin]) {
      const end = this.#ends[twin];
      let at = this.#starts[twin];
      if (this.#weights[twin] === 0 || end - at !== length || this.#held[twin] !== this.#held[vertex]) continue;
      while (at < end && this.#listedBy[lists[at]] === vertex) at++;
      if (at < end) continue;
      this.#weights[vertex] += this.#weights[twin];
      this.#weights[twin] = 0;
      const after = this.#merged[vertex];
      this.#merged[vertex] = this.#merged[twin];
      this.#merged[twin] = after;
    }
  }

  /** Drops merged vertices from the new element, lists the others by degree again, and returns their weight. */
  #updateDegrees(pivot: number): number {
    const members = this.#members;
    const start = this.#starts[pivot];
    let end = start;
    let clique = 0;
    for (let at = start; at < this.#ends[pivot]; at++) {
      if (this.#weights[members[at]] > 0) clique += this.#weights[(members[end++] = members[at])];
    }
    const remaining = this.#weights.length - this.placed;
    for (let at = start; at < end; at++) {
      const vertex = members[at];
      this.#enlist(vertex, Math.min(this.#degrees[vertex] + clique, remaining) - this.#weights[vertex]);
    }
    this.#memberCount = this.#ends[pivot] = end;
    return (this.#degrees[pivot] = clique);
  }
}
