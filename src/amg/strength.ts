// Which links matter: an error that relaxation leaves varies slowly along the strong ones.
import type { Network } from './network.js';

/** A link is strong from this share of its row's largest. */
const THRESHOLD = 0.25;
/** Where the leak is this many times the links, relaxation alone divides the error by as much. */
const DOMINANCE = 9;

/** Row i lists the points from `offsets[i]` up to `offsets[i + 1]`. */
export interface Graph {
  offsets: Uint32Array;
  columns: Uint32Array;
}

export interface Strength {
  /** 1 for each entry of the network that is strong. */
  isStrong: Uint8Array;
  /** For each point, those that it strongly depends on. */
  sources: Graph;
  /** For each point, those that strongly depend on it. */
  dependants: Graph;
}

export function findStrongLinks({ offsets, columns, values, leak }: Network): Strength {
  const size = leak.length;
  const isStrong = new Uint8Array(columns.length);
  const sources = { offsets: new Uint32Array(size + 1), columns: new Uint32Array(columns.length) };
  for (let row = 0, count = 0; row < size; row++) {
    let largest = 0;
    let total = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      if (values[at] > largest) largest = values[at];
      total += Math.abs(values[at]);
    }
    if (largest > 0 && leak[row] < DOMINANCE * total) {
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        if (values[at] < THRESHOLD * largest) continue;
        isStrong[at] = 1;
        sources.columns[count++] = columns[at];
      }
    }
    sources.offsets[row + 1] = count;
  }
  return { isStrong, sources, dependants: reverse(sources) };
}

function reverse({ offsets, columns }: Graph): Graph {
  const size = offsets.length - 1;
  const starts = new Uint32Array(size + 1);
  for (let at = 0; at < offsets[size]; at++) starts[columns[at] + 1]++;
  for (let row = 0; row < size; row++) starts[row + 1] += starts[row];
  const result = { offsets: starts.slice(), columns: new Uint32Array(offsets[size]) };
  for (let row = 0; row < size; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) result.columns[starts[columns[at]]++] = row;
  }
  return result;
}
