// A mesh problem's equations: K·u = load + lift at each node that is not held.
import type { SquareMatrix } from '../matrix/square-matrix.js';
import type { Description } from './description.js';
import { boundaryLoad, stiffnessMatrix } from './galerkin.js';
import { balanceLoad, findSingularParts, type Balance, type SingularPart } from './singular.js';
import { gather } from './sum-elements.js';

export interface Equations extends Description {
  /** Over all nodes, held or not. */
  stiffness: SquareMatrix;
  /** What the boundary adds to each node's load: its fluxes, less K times its held values. */
  lift: Float64Array;
  /** The nodes that a triangle uses and no edge holds, ascending. */
  free: Uint32Array;
  parts: SingularPart[];
}

export function equationsOf(description: Description): Equations {
  const { space, boundary } = description;
  const stiffness = stiffnessMatrix(description);
  const { offsets, columns, values } = stiffness;
  const lift = boundaryLoad(space, boundary);
  const isFree = new Uint8Array(space.size).map((_, node) => Number(offsets[node] < offsets[node + 1]));
  for (const [node, value] of boundary.held) {
    isFree[node] = 0;
    for (let at = offsets[node]; at < offsets[node + 1]; at++) lift[columns[at]] -= values[at] * value;
  }
  const free = new Uint32Array(space.size).map((_, node) => node).filter((node) => isFree[node]);
  return { ...description, stiffness, lift, free, parts: findSingularParts(description) };
}

/** The right-hand side at some nodes, with each singular part balanced. */
export function rightHandSide(
  { lift, parts }: Equations,
  load: Float64Array,
  nodes: Uint32Array,
): Balance & { b: Float64Array } {
  const total = load.map((value, node) => value + lift[node]);
  const balance = balanceLoad(parts, total);
  return { ...balance, b: gather(total, nodes) };
}

/** An array over all nodes, with `x` at some of them and 0 at the others. */
export function spread({ space }: Description, x: ArrayLike<number>, nodes: Uint32Array): Float64Array {
  const u = new Float64Array(space.size);
  nodes.forEach((node, row) => (u[node] = x[row]));
  return u;
}
