// A vertex separator with its two sides, and its improvement by moves that may go uphill for a while (Fiduccia and
// Mattheyses; for vertices, Ashcraft and Liu).
import { Heap } from '../heap.js';
import type { WeightedGraph } from './coarsen.js';

/** The part of a vertex is 0 or 1 for a side, or this. */
export const SEPARATOR = 2;

export interface Cut {
  parts: Uint8Array;
  /** The weight of each part. */
  totals: number[];
}

/** The separator's weight, with a penalty that tolerates sides of about 55 to 45. Infinite if a side is empty. */
export function costOf(first: number, second: number, separator: number): number {
  const evenness = (4 * first * second) / (first + second) ** 2;
  return evenness > 0 ? separator / (evenness * evenness) : Infinity;
}

export const costOfCut = ({ totals }: Cut) => costOf(totals[0], totals[1], totals[SEPARATOR]);

const MOST_PASSES = 8;
const MOST_UPHILL_MOVES = 200;

/** Pushes the separator towards each side in turn, until neither way helps. */
export function improveCut(graph: WeightedGraph, cut: Cut): Cut {
  let separator: number[] = [];
  for (let vertex = 0; vertex < graph.size; vertex++) if (cut.parts[vertex] === SEPARATOR) separator.push(vertex);
  const growth = new Int32Array(graph.size);
  let side = cut.totals[0] < cut.totals[1] ? 0 : 1;
  for (let pass = 0, idle = 0; pass < MOST_PASSES && idle < 2; pass++, side = 1 - side) {
    const before = costOfCut(cut);
    separator = growSide(graph, cut, side, separator, growth);
    idle = costOfCut(cut) < before ? 0 : idle + 1;
  }
  return cut;
}

/**
 * Moves vertices from the separator to `side`, which draws their neighbours on the other side into it. `growth` is what
 * a move would add to the separator's weight. The best cut on the way is kept, and its separator returned.
 */
function growSide(graph: WeightedGraph, cut: Cut, side: number, separator: number[], growth: Int32Array): number[] {
  const { offsets, neighbours, weights } = graph;
  const { parts, totals } = cut;
  const other = 1 - side;
  const heap = new Heap();
  const offer = (vertex: number) => {
    let sum = -weights[vertex];
    for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) {
      if (parts[neighbours[at]] === other) sum += weights[neighbours[at]];
    }
    heap.push(vertex, (growth[vertex] = sum));
  };
  const move = (vertex: number, to: number) => {
    totals[parts[vertex]] -= weights[vertex];
    totals[(parts[vertex] = to)] += weights[vertex];
  };
  separator.forEach(offer);
  const patience = Math.min(MOST_UPHILL_MOVES, 2 * separator.length);
  const moved: number[] = [];
  let best = costOfCut(cut);
  let kept = 0;
  for (let uphill = 0; heap.size > 0 && uphill < patience;) {
    const vertex = heap.pop();
    if (parts[vertex] !== SEPARATOR) continue;
    move(vertex, side);
    moved.push(vertex);
    for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) {
      const drawn = neighbours[at];
      if (parts[drawn] !== other) continue;
      move(drawn, SEPARATOR);
      moved.push(drawn);
      offer(drawn);
      for (let near = offsets[drawn]; near < offsets[drawn + 1]; near++) {
        const eased = neighbours[near];
        if (parts[eased] === SEPARATOR) heap.push(eased, (growth[eased] -= weights[drawn]));
      }
    }
    const cost = costOfCut(cut);
    uphill++;
    if (cost < best) [best, kept, uphill] = [cost, moved.length, 0];
  }
  while (moved.length > kept) {
    const vertex = moved.pop()!;
    move(vertex, parts[vertex] === side ? SEPARATOR : other);
  }
  return separator.concat(moved).filter((vertex) => parts[vertex] === SEPARATOR);
}
