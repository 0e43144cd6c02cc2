// Ruge and Stüben's two passes, which split the points into coarse and fine ones.
import type { Graph, Network } from './network.js';
import type { Strength } from './strength.js';

const [FINE, COARSE, UNDECIDED] = [0, 1, 2];

/** A row with this many times the mean number of links is a hub. */
const HUB = 20;
/** The second pass is for levels with at most this many links a point. It would fill denser ones up. */
const SPARSE_ROW = 8;

/** 1 at each coarse point, 0 at each fine one. */
export function splitPoints(network: Network, strength: Strength): Uint8Array {
  const kinds = chooseIndependentPoints(strength);
  keepHubs(network, kinds);
  if (network.columns.length <= SPARSE_ROW * kinds.length) shareCoarsePoints(strength.sources, kinds);
  return kinds;
}

/** As a fine point, a hub would link all its coarse neighbours to one another. */
function keepHubs({ offsets, columns }: Network, kinds: Uint8Array): void {
  const most = HUB * Math.max(2, columns.length / kinds.length);
  for (let point = 0; point < kinds.length; point++)
    if (offsets[point + 1] - offsets[point] > most) kinds[point] = COARSE;
}

/** The first pass: the point that is most needed becomes coarse, and those that depend on it fine. */
function chooseIndependentPoints({ sources, dependants }: Strength): Uint8Array {
  const size = sources.offsets.length - 1;
  const kinds = new Uint8Array(size);
  // A point's need is its undecided dependants plus twice its fine ones.
  const needs = new Int32Array(size);
  for (let point = 0; point < size; point++) needs[point] = dependants.offsets[point + 1] - dependants.offsets[point];
  const queue = new BucketQueue(needs);
  for (let point = 0; point < size; point++) {
    // A point that depends on none is left to relaxation.
    if (sources.offsets[point] === sources.offsets[point + 1]) continue;
    kinds[point] = UNDECIDED;
    queue.insert(point);
  }
  const changeNeedOfSources = (point: number, change: number) => {
    for (let at = sources.offsets[point]; at < sources.offsets[point + 1]; at++) {
      if (kinds[sources.columns[at]] === UNDECIDED) queue.change(sources.columns[at], change);
    }
  };
  for (let point = queue.takeLargest(); point >= 0; point = queue.takeLargest()) {
    // No point needs this one, and interpolation can reach a coarse point from it.
    if (needs[point] === 0 && isNearCoarsePoint(sources, kinds, point)) {
      kinds[point] = FINE;
      continue;
    }
    kinds[point] = COARSE;
    for (let at = dependants.offsets[point]; at < dependants.offsets[point + 1]; at++) {
      const dependant = dependants.columns[at];
      if (kinds[dependant] !== UNDECIDED) continue;
      kinds[dependant] = FINE;
      queue.remove(dependant);
      changeNeedOfSources(dependant, 1);
    }
    changeNeedOfSources(point, -1);
  }
  return kinds;
}

/** Within two strong links. */
function isNearCoarsePoint({ offsets, columns }: Graph, kinds: Uint8Array, point: number): boolean {
  for (let at = offsets[point]; at < offsets[point + 1]; at++) {
    const source = columns[at];
    for (let next = offsets[source]; next < offsets[source + 1]; next++)
      if (kinds[columns[next]] === COARSE) return true;
  }
  return false;
}

/** The second pass: two fine points with a strong link must have a coarse source in common. */
function shareCoarsePoints({ offsets, columns }: Graph, kinds: Uint8Array): void {
  const sourceOf = new Int32Array(kinds.length).fill(-1);
  for (let point = 0; point < kinds.length; point++) {
    if (kinds[point] !== FINE) continue;
    const first = offsets[point];
    const end = offsets[point + 1];
    for (let at = first; at < end; at++) if (kinds[columns[at]] === COARSE) sourceOf[columns[at]] = point;
    let promoted = -1;
    for (let at = first; at < end; at++) {
      const other = columns[at];
      if (kinds[other] !== FINE) continue;
      let shares = offsets[other] === offsets[other + 1];
      for (let next = offsets[other]; !shares && next < offsets[other + 1]; next++) {
        shares = sourceOf[columns[next]] === point;
      }
      if (shares) continue;
      if (promoted >= 0) {
        // One new coarse point in place of two.
        promoted = point;
        break;
      }
      promoted = other;
      sourceOf[other] = point;
    }
    if (promoted >= 0) kinds[promoted] = COARSE;
  }
}

/** Points by a small whole-number key, which may at most double. Among equals, the one that has waited longest leaves first. */
class BucketQueue {
  readonly #keys: Int32Array;
  /** Rings of points, one for each key. The ring of key k starts at the extra node size + k. */
  readonly #next: Int32Array;
  readonly #previous: Int32Array;
  #top = 0;

  constructor(keys: Int32Array) {
    let largest = 0;
    for (let point = 0; point < keys.length; point++) largest = Math.max(largest, keys[point]);
    this.#keys = keys;
    this.#next = new Int32Array(keys.length + 2 * largest + 1);
    for (let node = keys.length; node < this.#next.length; node++) this.#next[node] = node;
    this.#previous = this.#next.slice();
  }

  insert(point: number): void {
    const key = this.#keys[point];
    const ring = this.#keys.length + key;
    const last = this.#previous[ring];
    this.#next[last] = this.#previous[ring] = point;
    this.#previous[point] = last;
    this.#next[point] = ring;
    if (key > this.#top) this.#top = key;
  }

  remove(point: number): void {
    this.#next[this.#previous[point]] = this.#next[point];
    this.#previous[this.#next[point]] = this.#previous[point];
  }

  change(point: number, by: number): void {
    this.remove(point);
    this.#keys[point] += by;
    this.insert(point);
  }

  /** −1 once it is empty. */
  takeLargest(): number {
    const size = this.#keys.length;
    while (this.#top > 0 && this.#next[size + this.#top] >= size) this.#top--;
    const point = this.#next[size + this.#top];
    if (point >= size) return -1;
    this.remove(point);
    return point;
  }
}
