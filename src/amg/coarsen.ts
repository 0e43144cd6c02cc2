// The set-up of classical algebraic multigrid (Ruge and Stüben, 1987), on the host in f64.
import { galerkinProduct, productWork } from './galerkin.js';
import { interpolate, interpolationWork, noInterpolation, type Interpolation } from './interpolation.js';
import { emptyNetwork, transposeNetwork, type Network } from './network.js';
import { relaxationWeights } from './smoother.js';
import { splitPoints } from './splitting.js';
import { findStrongLinks } from './strength.js';

/** A level of at most this many points is solved directly. */
const DIRECT_POINTS = 200;
/** A graph with no geometry gets dense coarse levels. Coarsening ends before it has taken this many steps an entry. */
const WORK_PER_ENTRY = 500;
const LEAST_WORK = 1e8;
const MOST_LEVELS = 40;

/** What is known of the matrix. */
export type MatrixKind = 'semidefinite' | 'symmetric' | 'general';

export interface HostLevel {
  network: Network;
  /** 1 at the points that the next level keeps. */
  isCoarse: Uint8Array;
  interpolation: Interpolation;
  /** The smoother's, for each point. */
  weights: Float64Array;
}

export interface HostHierarchy {
  kind: MatrixKind;
  /** Finest first, without the coarsest. */
  levels: HostLevel[];
  /** It has no points where the level above is left to relaxation. */
  coarsest: Network;
}

export function coarsen(finest: Network, kind: MatrixKind): HostHierarchy {
  const levels: HostLevel[] = [];
  let budget = LEAST_WORK + WORK_PER_ENTRY * finest.columns.length;
  const affords = (work: number) => (budget -= work) >= 0;
  let network = finest;
  while (network.leak.length > DIRECT_POINTS) {
    const strength = findStrongLinks(network);
    const isCoarse = splitPoints(network, strength);
    const interpolation = affords(interpolationWork(network, isCoarse)) && interpolate(network, strength, isCoarse);
    if (!interpolation || !affords(productWork(network, interpolation)) || levels.length === MOST_LEVELS) {
      levels.push(relaxationOnly(network));
      return { kind, levels, coarsest: emptyNetwork() };
    }
    levels.push({ network, isCoarse, interpolation, weights: relaxationWeights(network, isCoarse) });
    network = galerkinProduct(network, interpolation);
  }
  return { kind, levels, coarsest: network };
}

function relaxationOnly(network: Network): HostLevel {
  const isCoarse = new Uint8Array(network.leak.length);
  const weights = relaxationWeights(network, isCoarse);
  return { network, isCoarse, interpolation: noInterpolation(isCoarse.length), weights };
}

/** The hierarchy whose V-cycle is the transpose of this one's. */
export function transposeHierarchy(host: HostHierarchy): HostHierarchy {
  if (host.kind !== 'general') return host;
  const levels = host.levels.map((level) => ({ ...level, network: transposeNetwork(level.network) }));
  return { ...host, levels, coarsest: transposeNetwork(host.coarsest) };
}

/** The entries of all levels' matrices over those of the finest. */
export function operatorComplexity({ levels, coarsest }: HostHierarchy): number {
  const entries = [...levels.map(({ network }) => network), coarsest].map(countEntries);
  return entries.reduce((sum, count) => sum + count) / (entries[0] || 1);
}

function countEntries({ offsets, columns, leak }: Network): number {
  let count = columns.length;
  for (let row = 0; row < leak.length; row++) if (leak[row] !== 0 || offsets[row] < offsets[row + 1]) count++;
  return count;
}
