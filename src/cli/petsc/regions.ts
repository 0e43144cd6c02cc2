// The singular regions of a system that comes slab by slab, by two union-finds: one over the rows of a slab, and one over
// the pieces that those give (Hoshen and Kopelman's labelling). A row is linked only to its own slab, the two beside
// it and, round a periodic axis, the first or the last.
import type { Slab } from './slab.js';

/** The piece of everything that leaks. */
const GROUND = 0;

type Parents = Int32Array | number[];

function rootOf(parents: Parents, member: number): number {
  for (; parents[member] !== member; member = parents[member]) parents[member] = parents[parents[member]];
  return member;
}

/** A root is the earliest member of its set. */
function join(parents: Parents, a: number, b: number): void {
  const [rootA, rootB] = [rootOf(parents, a), rootOf(parents, b)];
  parents[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
}

export class Regions {
  readonly #parents = [GROUND];
  #first?: Float64Array;
  #last = new Float64Array();
  #rows = 0;

  /** The piece of each of the next slab's rows. */
  add({ offsets, columns, leak }: Slab): Float64Array {
    const base = this.#rows;
    const local = new Int32Array(leak.length).map((_, row) => row);
    const eachEarlier = (visit: (row: number, column: number) => void) => {
      for (let row = 0; row < local.length; row++) {
        for (let at = offsets[row]; columns[at] < base + row; at++) visit(row, columns[at] - base);
      }
    };
    eachEarlier((row, column) => column >= 0 && join(local, row, column));

    const pieces = new Float64Array(local.length).fill(-1);
    for (let row = 0; row < local.length; row++) if (leak[row] !== 0) pieces[rootOf(local, row)] = GROUND;
    for (let row = 0; row < local.length; row++) {
      const root = rootOf(local, row);
      if (pieces[root] < 0) pieces[root] = this.#parents.push(this.#parents.length) - 1;
      pieces[row] = pieces[root];
    }
    const earlier = (column: number) => this.#last.at(column) ?? this.#first![base + column];
    eachEarlier((row, column) => column < 0 && join(this.#parents, pieces[row], earlier(column)));

    this.#first ??= pieces;
    this.#last = pieces;
    this.#rows += pieces.length;
    return pieces;
  }

  /** `label` takes the pieces in the rows' order, and gives each row's region: from 1, negative in its first row, or 0 for none. */
  finish(): { count: number; label: (piece: number) => number } {
    const regionOf = new Float64Array(this.#parents.length);
    let [count, met] = [0, 0];
    for (let piece = 1; piece < regionOf.length; piece++) {
      const root = rootOf(this.#parents, piece);
      regionOf[piece] = root === piece ? ++count : regionOf[root];
    }
    return { count, label: (piece) => (regionOf[piece] > met ? -++met : regionOf[piece]) };
  }
}
