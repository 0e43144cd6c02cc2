// The conditions on a mesh's edges, side by side and sampled.
import { checkChoice, checkOptions, show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { gaussLegendre } from '../base/gauss-legendre.js';
import { facesOf, isOnOutline, triangleOf } from '../triangulation/tiling.js';
import { nextCorner, placeOnSide, type Place } from './element.js';
import { DEFAULT, findNamed, isRecord, NOT_NEGATIVE, readField, type Reader } from './fields.js';
import type { Space } from './space.js';

/** A side as one of its triangles sees it. */
export interface Face {
  triangle: number;
  /** The corner at which it begins. */
  corner: number;
  length: number;
  /** Its nodes, by their numbers in the element and in the space. */
  local: number[];
  nodes: number[];
  /** Gauss's rule along it. The weights add up to the length. */
  places: Place[];
  weights: number[];
}

/** k·∂u/∂n + alpha·u = value, at each of the face's places. */
export interface NaturalSide extends Face {
  alphas: number[];
  values: number[];
}

export interface Boundary {
  /** The value at each held node. */
  held: Map<number, number>;
  heldSides: Set<number>;
  natural: Map<number, NaturalSide>;
  /** The sides of the outline that no named condition covers. */
  rest: number[];
}

const KEYS = { dirichlet: ['type', 'value'], neumann: ['type', 'value'], robin: ['type', 'alpha', 'value'] };
const TYPES = ['dirichlet', 'neumann', 'robin'] as const;
/** Exact to degree 5, like the triangles' rule. */
const SIDE_POINTS = 3;

export function faceOf({ order, nodes: xy, elements, width }: Space, face: number): Face {
  const [triangle, corner] = [triangleOf(face), face % 3];
  const local = [corner, nextCorner(corner), 3 + corner].slice(0, order + 1);
  const nodes = local.map((a) => elements[width * triangle + a]);
  const length = Math.hypot(xy[2 * nodes[1]] - xy[2 * nodes[0]], xy[2 * nodes[1] + 1] - xy[2 * nodes[0] + 1]);
  const rule = gaussLegendre(SIDE_POINTS);
  const places = rule.nodes.map((t) => placeOnSide(order, corner, t));
  return { triangle, corner, length, local, nodes, places, weights: rule.weights.map((weight) => weight * length) };
}

/** Each side of a named edge, once. `user` is the argument that names it. */
export function sidesOfEdge(space: Space, name: unknown, user: string): number[] {
  const pairs = findNamed(space, 'edge', name, user);
  if (pairs.length === 0) throw invalidInput(`${user} names the edge ${show(name)}, which is empty.`);
  const sides = new Set<number>();
  for (let at = 0; at < pairs.length; at += 2) {
    const side = space.sides.between(pairs[at], pairs[at + 1]);
    if (side < 0) {
      throw invalidInput(
        `The edge ${show(name)} joins points ${pairs[at]} and ${pairs[at + 1]}, but no triangle has that side. ` +
          'An edge is a list of pairs of points, each the side of a triangle.',
      );
    }
    sides.add(side);
  }
  return [...sides];
}

interface Condition {
  holds: boolean;
  value: Reader;
  alpha: Reader;
}

function readCondition(space: Space, name: string, given: unknown): Condition {
  checkOptions(name, given, KEYS.robin);
  const { type, value = 0, alpha } = given as Record<string, unknown>;
  checkOptions(name, given, KEYS[checkChoice(`${name}.type`, type, TYPES)]);
  return {
    holds: type === 'dirichlet',
    value: readField(space, `${name}.value`, value),
    alpha: readField(space, `${name}.alpha`, type === 'robin' ? alpha : 0, NOT_NEGATIVE),
  };
}

/** On a side that two edges share, and at a node where two held edges meet, the later key holds. */
export function describeBoundary(space: Space, given: unknown = {}): Boundary {
  if (!isRecord(given)) {
    throw invalidInput(`boundary must be a condition, or an object with one for each edge, but is ${show(given)}.`);
  }
  const single = typeof given.type === 'string';
  const conditions = new Map<number, Condition>();
  let others = single ? readCondition(space, 'boundary', given) : undefined;
  for (const [key, value] of single ? [] : Object.entries(given)) {
    const isDefault = key === DEFAULT && !Object.hasOwn(space.mesh.edges, key);
    const sides = isDefault ? [] : sidesOfEdge(space, key, 'boundary');
    if (value === undefined) continue;
    const condition = readCondition(space, `boundary[${show(key)}]`, value);
    if (isDefault) others = condition;
    for (const side of sides) {
      conditions.delete(side);
      conditions.set(side, condition);
    }
  }

  const boundary: Boundary = { held: new Map(), heldSides: new Set(), natural: new Map(), rest: [] };
  for (let side = 0; side < space.faces.length / 2; side++) {
    if (isOnOutline(space, side) && !conditions.has(side)) boundary.rest.push(side);
  }
  if (others) for (const side of boundary.rest) impose(space, boundary, side, others);
  for (const [side, condition] of conditions) impose(space, boundary, side, condition);
  return boundary;
}

function impose(space: Space, boundary: Boundary, side: number, { holds, value, alpha }: Condition): void {
  const face = faceOf(space, facesOf(space, side)[0]);
  const { triangle, corner, nodes, places } = face;
  if (holds) {
    boundary.heldSides.add(side);
    nodes.forEach((node, n) =>
      boundary.held.set(node, value(triangle, placeOnSide(space.order, corner, [0, 1, 0.5][n]))),
    );
  } else {
    const [alphas, values] = [alpha, value].map((read) => places.map((place) => read(triangle, place)));
    boundary.natural.set(side, { ...face, alphas, values });
  }
}
