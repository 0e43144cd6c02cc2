// Extended+i interpolation (De Sterck, Falgout, Nolting and Yang, 2008): a fine point's equation, solved for it, with
// each fine neighbour replaced by a mean of the point itself and of coarse points at most two strong links away.
import type { Rows } from '../matrix/square-matrix.js';
import { RowBuilder, type Network } from './network.js';
import { RowSum } from './row-sum.js';
import type { Strength } from './strength.js';

/** A weight below this share of its row's largest goes to the others, which keeps the coarse matrices sparse. */
const TRUNCATION = 0.13;

/** P, with a row for each point and a column for each coarse point. */
export interface Interpolation extends Rows {
  coarseSize: number;
  /** 1 − Σ weights for each row, found without that subtraction: exactly 0 where nothing leaks. */
  deficiency: Float64Array;
}

export function interpolate(network: Network, strength: Strength, isCoarse: Uint8Array): Interpolation {
  const size = isCoarse.length;
  const coarseIndex = new Uint32Array(size);
  let coarseSize = 0;
  for (let point = 0; point < size; point++) if (isCoarse[point]) coarseIndex[point] = coarseSize++;
  const weights = new RowBuilder(size, 3 * size);
  const deficiency = new Float64Array(size);
  const links = new RowSum(size);
  for (let point = 0; point < size; point++) {
    if (isCoarse[point]) weights.push(coarseIndex[point], 1);
    else if (!hasSources(strength, point)) deficiency[point] = 1;
    else {
      chooseSources(network, strength, isCoarse, point, links);
      const leak = reduceEquation(network, strength, point, links);
      deficiency[point] = pushWeights(links, leak, coarseIndex, weights);
      links.clear();
    }
    weights.endRow(point);
  }
  return { ...weights.finish(), coarseSize, deficiency };
}

/** To a level with no points. */
export const noInterpolation = (size: number): Interpolation => ({
  ...new RowBuilder(size, 0).finish(),
  coarseSize: 0,
  deficiency: new Float64Array(size).fill(1),
});

/** About the steps that `interpolate` takes: each link to a fine point costs a visit to that point's row. */
export function interpolationWork({ offsets, columns }: Network, isCoarse: Uint8Array): number {
  let work = 0;
  for (let at = 0; at < columns.length; at++) {
    if (!isCoarse[columns[at]]) work += offsets[columns[at] + 1] - offsets[columns[at]];
  }
  return work;
}

const hasSources = ({ sources }: Strength, point: number) => sources.offsets[point] < sources.offsets[point + 1];

/** Enters in `links` the point itself, then its coarse neighbours and the coarse sources of its fine sources. */
function chooseSources(network: Network, strength: Strength, isCoarse: Uint8Array, point: number, links: RowSum): void {
  const { offsets, columns, values } = network;
  const { sources, isStrong } = strength;
  links.add(point, 0);
  for (let at = offsets[point]; at < offsets[point + 1]; at++) {
    const other = columns[at];
    if (isCoarse[other]) {
      if (values[at] > 0) links.add(other, 0);
    } else if (isStrong[at]) {
      for (let next = sources.offsets[other]; next < sources.offsets[other + 1]; next++) {
        if (isCoarse[sources.columns[next]]) links.add(sources.columns[next], 0);
      }
    }
  }
}

/**
 * Turns the point's row into conductances to the points in `links`, and a leak, which it returns. A negative link is
 * left out, which takes its other end to have this point's value.
 */
function reduceEquation(network: Network, strength: Strength, point: number, links: RowSum): number {
  const { offsets, columns, values } = network;
  let leak = network.leak[point];
  for (let at = offsets[point]; at < offsets[point + 1]; at++) {
    const other = columns[at];
    if (values[at] <= 0) continue;
    if (links.has(other)) links.add(other, values[at]);
    // A point with no sources is all leak: its error is nearly 0.
    else if (!hasSources(strength, other)) leak += values[at];
    // A fine neighbour's link is shared out as its own links are. The share of the point itself then drops out.
    else links.spread(network, other, values[at]);
  }
  return leak;
}

/** weight = conductance / (Σ conductances + leak), truncated. Returns the deficiency. */
function pushWeights(links: RowSum, leak: number, coarseIndex: Uint32Array, weights: RowBuilder): number {
  const { columns, values, count } = links;
  let total = 0;
  let largest = 0;
  for (let n = 1; n < count; n++) {
    total += values[columns[n]];
    largest = Math.max(largest, values[columns[n]]);
  }
  if (total === 0) return 1;
  const least = TRUNCATION * largest;
  let kept = 0;
  for (let n = 1; n < count; n++) if (values[columns[n]] >= least) kept += values[columns[n]];
  // A negative leak may raise the weights' sum, but at most to 2.
  const lost = Math.max(leak, -total / 2);
  const sum = total / (total + lost);
  for (let n = 1; n < count; n++) {
    if (values[columns[n]] >= least) weights.push(coarseIndex[columns[n]], (values[columns[n]] / kept) * sum);
  }
  return lost / (total + lost);
}
