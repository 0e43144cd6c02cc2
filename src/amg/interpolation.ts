// Classical interpolation: a fine point's equation, solved for it, with every neighbour replaced by coarse sources.
import type { Rows } from '../matrix/square-matrix.js';
import { RowBuilder, RowSum, type Network } from './network.js';
import type { Strength } from './strength.js';

/** P, with a row for each point and a column for each coarse point. */
export interface Interpolation extends Rows {
  coarseSize: number;
  /** 1 − Σ weights for each row, found without that subtraction: exactly 0 where nothing leaks. */
  deficiency: Float64Array;
}

export function interpolate(network: Network, { isStrong, sources }: Strength, isCoarse: Uint8Array): Interpolation {
  const { offsets, columns, values, leak } = network;
  const size = leak.length;
  const coarseIndex = new Uint32Array(size);
  let coarseSize = 0;
  for (let point = 0; point < size; point++) if (isCoarse[point]) coarseIndex[point] = coarseSize++;
  const weights = new RowBuilder(size, 3 * size);
  const deficiency = new Float64Array(size);
  /** The conductance from the point at hand to each of its coarse sources. */
  const links = new RowSum(size);

  /** Shares a link to a fine point among the sources, as that point's own links to them. Returns what leaks instead. */
  function distribute(link: number, fine: number): number {
    if (sources.offsets[fine] === sources.offsets[fine + 1]) return link;
    let total = 0;
    for (let at = offsets[fine]; at < offsets[fine + 1]; at++) {
      if (values[at] > 0 && links.has(columns[at])) total += values[at];
    }
    for (let at = offsets[fine]; at < offsets[fine + 1]; at++) {
      if (values[at] > 0 && links.has(columns[at])) links.add(columns[at], link * (values[at] / total));
    }
    return 0;
  }

  function weigh(point: number): void {
    const [first, end] = [offsets[point], offsets[point + 1]];
    for (let at = first; at < end; at++) if (isStrong[at] && isCoarse[columns[at]]) links.add(columns[at], values[at]);
    // A weak link is left out, which takes its other end to have this point's value.
    let lost = leak[point];
    for (let at = first; at < end; at++) {
      if (isStrong[at] && !isCoarse[columns[at]]) lost += distribute(values[at], columns[at]);
    }
    let total = 0;
    for (let n = 0; n < links.count; n++) total += links.values[links.columns[n]];
    // A negative leak may raise the weights' sum, but only so far.
    lost = Math.max(lost, -total / 2);
    deficiency[point] = links.count ? lost / (total + lost) : 1;
    for (let n = 0; n < links.count; n++) {
      weights.push(coarseIndex[links.columns[n]], links.values[links.columns[n]] / (total + lost));
    }
    links.clear();
  }

  for (let point = 0; point < size; point++) {
    if (isCoarse[point]) weights.push(coarseIndex[point], 1);
    else weigh(point);
    weights.endRow(point);
  }
  return { ...weights.finish(), coarseSize, deficiency };
}
