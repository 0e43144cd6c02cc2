// The functions that are continuous on a mesh, and polynomials on each triangle: their nodes and their geometry.
import { show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { checkTiling, type Tiling } from '../triangulation/tiling.js';
import { checkMesh, type Mesh } from '../triangulation/mesh.js';
import { listSides, quadraticNodes, type Sides } from '../triangulation/sides.js';
import { nextCorner, triangleRule, type Order, type Place, type TriangleRule } from './element.js';

export interface Space extends Tiling {
  mesh: Required<Mesh>;
  sides: Sides;
  order: Order;
  /** x and y of each node, and their number. */
  nodes: Float64Array;
  size: number;
  /** `width` nodes for each triangle. */
  elements: Uint32Array;
  width: number;
  rule: TriangleRule;
}

export function createSpace(given: Mesh, order: unknown = 1): Space {
  if (order !== 1 && order !== 2) {
    throw invalidInput(`order is ${show(order)}. Use 1 for linear elements, or 2 for quadratic ones.`);
  }
  const mesh = checkMesh(given);
  const sides = listSides(mesh);
  const nodes = order === 1 ? mesh.points : quadraticNodes(mesh, sides);
  return {
    ...checkTiling(mesh, sides),
    mesh,
    sides,
    order,
    nodes,
    size: nodes.length / 2,
    elements: order === 1 ? mesh.triangles : quadraticElements(mesh, sides),
    width: 3 * order,
    rule: triangleRule(order),
  };
}

function quadraticElements({ points, triangles }: Mesh, { ofTriangles }: Sides): Uint32Array {
  const elements = new Uint32Array(2 * triangles.length);
  for (let at = 0; at < triangles.length; at++) {
    const to = 2 * at - (at % 3);
    elements[to] = triangles[at];
    elements[to + 3] = points.length / 2 + ofTriangles[at];
  }
  return elements;
}

/** x (axis 0) or y of a place in a triangle. */
export function coordinateAt({ mesh }: Space, triangle: number, { barycentric }: Place, axis: number): number {
  const { points, triangles } = mesh;
  // From the nearest corner, so that a node, and a side that is parallel to an axis, get their exact coordinates.
  const from = barycentric[0] >= 0.5 ? 0 : barycentric[1] >= 0.5 ? 1 : 2;
  const origin = points[2 * triangles[3 * triangle + from] + axis];
  let offset = 0;
  for (let k = 0; k < 3; k++) offset += barycentric[k] * (points[2 * triangles[3 * triangle + k] + axis] - origin);
  return origin + offset;
}

/** ∂lₖ/∂x (axis 0) or ∂lₖ/∂y: the opposite side, turned, over twice the signed area. */
export function barycentricSlope({ mesh, areas }: Space, triangle: number, k: number, axis: number): number {
  const { points, triangles } = mesh;
  const from = triangles[3 * triangle + nextCorner(k)];
  const to = triangles[3 * triangle + nextCorner(k + 1)];
  const turned = axis === 0 ? points[2 * from + 1] - points[2 * to + 1] : points[2 * to] - points[2 * from];
  return turned / (2 * areas[triangle]);
}

/** Writes ∂/∂x and ∂/∂y of each shape function in turn. */
export function shapeGradients(space: Space, triangle: number, { slopes }: Place, gradients: Float64Array): void {
  for (let axis = 0; axis < 2; axis++) {
    const first = barycentricSlope(space, triangle, 0, axis);
    const second = barycentricSlope(space, triangle, 1, axis);
    const third = barycentricSlope(space, triangle, 2, axis);
    for (let a = 0; a < space.width; a++) {
      gradients[2 * a + axis] = slopes[3 * a] * first + slopes[3 * a + 1] * second + slopes[3 * a + 2] * third;
    }
  }
}

/** The function with the nodal values `u`, at a place in a triangle. */
export function valueAt({ elements, width }: Space, u: ArrayLike<number>, triangle: number, { shapes }: Place): number {
  let value = 0;
  for (let a = 0; a < width; a++) value += shapes[a] * u[elements[width * triangle + a]];
  return value;
}

const scratch = new Float64Array(12);

/** Its gradient there, from differences, which keep their digits where u is far from 0. */
export function gradientAt(space: Space, u: ArrayLike<number>, triangle: number, place: Place): [number, number] {
  const { elements, width } = space;
  shapeGradients(space, triangle, place, scratch);
  let [x, y] = [0, 0];
  for (let a = 1; a < width; a++) {
    const rise = u[elements[width * triangle + a]] - u[elements[width * triangle]];
    x += rise * scratch[2 * a];
    y += rise * scratch[2 * a + 1];
  }
  return [x, y];
}
