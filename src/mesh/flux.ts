// The flux through an edge, as the elements themselves account for it, so that all fluxes balance the sources.
// A Neumann or Robin side gives off what its condition says. A held node gives off the residual of its own equation.
import { show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { facesOf, isOnOutline } from '../triangulation/tiling.js';
import { faceOf, sidesOfEdge, type Face, type NaturalSide } from './boundary.js';
import { nextCorner } from './element.js';
import type { Equations } from './equations.js';
import { DEFAULT, shareOf } from './fields.js';
import { boundaryLoad } from './galerkin.js';
import { barycentricSlope, gradientAt, valueAt, type Space } from './space.js';

/** ∫k·∂u/∂n, with n out of the domain. `load` is that of the right-hand side. */
export function computeFlux(equations: Equations, u: Float64Array, through: unknown, load: Float64Array): number {
  const { space, boundary } = equations;
  const isRest = through === DEFAULT && !Object.hasOwn(space.mesh.edges, DEFAULT);
  const sides = isRest ? boundary.rest : sidesOfEdge(space, through, 'flux');
  const hasCondition = (side: number) => boundary.heldSides.has(side) || boundary.natural.has(side);
  if (sides.length > 0 && !sides.some((side) => isOnOutline(space, side) || hasCondition(side))) {
    throw invalidInput(
      `The edge ${show(through)} lies inside the mesh and has no condition, so nothing leaves the domain through it. ` +
        'For what crosses a closed curve, integrate the sources within it.',
    );
  }
  let flux = heldFlux(equations, u, new Set(sides), load);
  for (const side of sides) {
    const natural = boundary.natural.get(side);
    if (natural) flux += naturalFlux(space, u, natural);
  }
  return flux;
}

const naturalFlux = (space: Space, u: Float64Array, { triangle, places, weights, alphas, values }: NaturalSide) =>
  places.reduce((sum, place, q) => sum + weights[q] * (values[q] - alphas[q] * valueAt(space, u, triangle, place)), 0);

/** What the held sides at one node account for: all of them, and those that were asked about. */
interface Claims {
  all: { flux: number; length: number };
  asked: { flux: number; length: number };
}

/**
 * Where held edges meet, a node's residual belongs to several. Each side takes what the gradient beside it carries, and
 * the rest is shared by length. So the shares add up, and are exact wherever the elements are.
 */
function heldFlux(equations: Equations, u: Float64Array, asked: Set<number>, load: Float64Array): number {
  const { space, boundary, stiffness } = equations;
  const claims = new Map<number, Claims>();
  for (const side of boundary.heldSides) {
    for (const face of facesOf(space, side).map((face) => faceOf(space, face))) {
      const carried = carriedBy(equations, u, face);
      face.nodes.forEach((node, a) => {
        if (!claims.has(node)) claims.set(node, { all: { flux: 0, length: 0 }, asked: { flux: 0, length: 0 } });
        const own = claims.get(node)!;
        for (const claim of asked.has(side) ? [own.all, own.asked] : [own.all]) {
          claim.flux += carried[a];
          claim.length += face.length;
        }
      });
    }
  }
  const { diagonal, offsets, columns, values } = stiffness;
  const given = boundaryLoad(space, boundary);
  let flux = 0;
  for (const [node, { all, asked }] of claims) {
    let residual = diagonal[node] * u[node] - load[node] - given[node];
    for (let at = offsets[node]; at < offsets[node + 1]; at++) residual += values[at] * u[columns[at]];
    flux += asked.flux + (residual - all.flux) * (asked.length / all.length);
  }
  return flux;
}

/** ∫k·∂u/∂n·φ along a face for each of its nodes, with the mean k of its triangle. */
function carriedBy({ space, coefficient }: Equations, u: Float64Array, face: Face): number[] {
  const { triangle, corner, local, places, weights } = face;
  const integral = space.rule.places.reduce((sum, _, q) => sum + shareOf(space, coefficient, triangle, q), 0);
  const k = integral / Math.abs(space.areas[triangle]);
  const inward = [0, 1].map((axis) => barycentricSlope(space, triangle, nextCorner(corner + 1), axis));
  const fluxes = places.map((place, q) => {
    const [x, y] = gradientAt(space, u, triangle, place);
    return (-k * weights[q] * (x * inward[0] + y * inward[1])) / Math.hypot(...inward);
  });
  return local.map((a) => fluxes.reduce((sum, flux, q) => sum + flux * places[q].shapes[a], 0));
}
