// The connected parts of a mesh that nothing ties down. On each, u is known only up to a constant, and exists only if
// the sources balance.
import { largestMagnitude } from '../base/precision.js';
import type { Description } from './description.js';
import { loadVector } from './galerkin.js';

export interface SingularPart {
  nodes: number[];
  /** ∫φ for each of them, over the part's area. */
  shares: number[];
  area: number;
}

/** The roundings that a node's load has had. */
const LOAD_ROUNDING = 16 * Number.EPSILON;

export function findSingularParts({ space, reaction, boundary }: Description): SingularPart[] {
  const { elements, width, size, rule } = space;
  if (typeof reaction === 'number' && reaction > 0) return [];
  // Union-find, with one more member for the ground. A root is the last of its set.
  const ground = size;
  const parents = new Uint32Array(size + 1).map((_, node) => node);
  const rootOf = (node: number) => {
    for (; parents[node] !== node; node = parents[node]) parents[node] = parents[parents[node]];
    return node;
  };
  const join = (a: number, b: number) => {
    const [rootA, rootB] = [rootOf(a), rootOf(b)];
    parents[Math.min(rootA, rootB)] = Math.max(rootA, rootB);
  };
  for (let at = 0; at < elements.length; at++) join(elements[at], elements[at - (at % width)]);
  for (const node of boundary.held.keys()) join(node, ground);
  for (const { nodes, alphas } of boundary.natural.values()) if (alphas.some(Boolean)) join(nodes[0], ground);
  if (typeof reaction !== 'number') {
    reaction.forEach((c, at) => c > 0 && join(elements[width * Math.floor(at / rule.places.length)], ground));
  }

  const members = new Map<number, number[]>();
  for (let node = 0; node < size; node++) {
    const root = rootOf(node);
    if (root !== ground) (members.get(root) ?? members.set(root, []).get(root)!).push(node);
  }
  // A node on its own is a point that no triangle uses.
  const parts = [...members.values()].filter((nodes) => nodes.length > 1);
  const volumes = loadVector(space, parts.length > 0 ? 1 : 0);
  return parts.map((nodes) => {
    const area = nodes.reduce((sum, node) => sum + volumes[node], 0);
    return { nodes, shares: nodes.map((node) => volumes[node] / area), area };
  });
}

export interface Balance {
  /** The constant of largest magnitude that was taken from f. */
  shift: number;
  /** The rounding of the load as it was, as a share of what is left. */
  noise: number;
}

/** Takes a constant from f in each part, in place, so that its load adds up to 0. */
export function balanceLoad(parts: SingularPart[], load: Float64Array): Balance {
  const balance = { shift: 0, noise: 0 };
  for (const { nodes, shares, area } of parts) {
    const peak = () => largestMagnitude(nodes.map((node) => load[node]));
    const rounding = LOAD_ROUNDING * peak();
    let shift = 0;
    // The first pass's rounding error may be large beside what it leaves, so a second one takes that out.
    for (let pass = 0; pass < 2; pass++) {
      const total = nodes.reduce((sum, node) => sum + load[node], 0);
      nodes.forEach((node, n) => (load[node] -= total * shares[n]));
      shift += total / area;
    }
    const left = peak();
    if (left > rounding) balance.noise = Math.max(balance.noise, rounding / left);
    else for (const node of nodes) load[node] = 0;
    if (Math.abs(shift) > Math.abs(balance.shift)) balance.shift = shift;
  }
  return balance;
}

/** Gives u a mean of 0 over each part, in place. */
export function removeMeans(parts: SingularPart[], u: Float64Array): void {
  for (const { nodes, shares } of parts) {
    const mean = nodes.reduce((sum, node, n) => sum + shares[n] * u[node], 0);
    for (const node of nodes) u[node] -= mean;
  }
}
