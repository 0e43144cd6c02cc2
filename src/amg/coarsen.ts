// The set-up of classical algebraic multigrid (Ruge and Stüben, 1987), on the host in f64.
import { galerkinProduct } from './galerkin.js';
import { interpolate, type Interpolation } from './interpolation.js';
import type { Network } from './network.js';
import { splitPoints } from './splitting.js';
import { findStrongLinks } from './strength.js';

/** A level of at most this many points is solved directly. */
const DIRECT_POINTS = 200;

export interface HostLevel {
  network: Network;
  /** 1 at the points that the next level keeps. */
  isCoarse: Uint8Array;
  interpolation: Interpolation;
}

export interface HostHierarchy {
  /** Finest first, without the coarsest. */
  levels: HostLevel[];
  /** It has no points where relaxation alone solves the level above. */
  coarsest: Network;
}

export function coarsen(finest: Network): HostHierarchy {
  const levels: HostLevel[] = [];
  let network = finest;
  while (network.leak.length > DIRECT_POINTS) {
    const strength = findStrongLinks(network);
    const isCoarse = splitPoints(strength);
    const interpolation = interpolate(network, strength, isCoarse);
    levels.push({ network, isCoarse, interpolation });
    network = galerkinProduct(network, interpolation);
  }
  return { levels, coarsest: network };
}

/** The entries of all levels' matrices over those of the finest. */
export function operatorComplexity({ levels, coarsest }: HostHierarchy): number {
  const entries = [...levels.map(({ network }) => network), coarsest].map(({ offsets, columns, leak }) =>
    leak.reduce((count, value, row) => count + Number(value !== 0 || offsets[row] < offsets[row + 1]), columns.length),
  );
  return entries.reduce((sum, count) => sum + count) / (entries[0] || 1);
}
