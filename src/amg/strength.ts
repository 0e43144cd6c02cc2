// Which links matter: an error that relaxation leaves varies slowly along the strong ones.
import { transposeRows, type Graph, type Network } from './network.js';

/** A link is strong from this share of its row's largest. */
const THRESHOLD = 0.25;
/** Where the leak is this many times the links, relaxation alone divides the error by as much. */
const DOMINANCE = 9;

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
  sources.columns = sources.columns.subarray(0, sources.offsets[size]);
  return { isStrong, sources, dependants: transposeRows(sources, size) };
}
