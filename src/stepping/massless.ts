// Shapes bring unknowns with no mass: ghosts, and floating bodies. Their rows are constraints, which a step's solve meets
// whatever values it starts from. But the trapezoidal rule extrapolates past that solve, so it would hand an error in them
// on for ever, with its sign turned. A Jacobi sweep over those rows alone takes it away, and changes no other unknown.
import { innerPrecision } from '../base/precision.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import { neighbourIndex, paddedIndex } from '../discretisation/grid.js';
import type { Parts } from './scheme.js';
import { prepareWeigh } from './weigh.js';

/** By the caller's index: 1 / the diagonal at a massless unknown, and 0 elsewhere. Undefined if there is none. */
export function complianceOf({ grid, cuts, stencil }: Discretisation): Float64Array | undefined {
  if (!cuts) return undefined;
  const { conductance, leak, rowScale, weights, ties } = stencil();
  /** The points of a floating body share one row, which is the mean of theirs. */
  const rows = new Map<number, { points: number[]; diagonal: number }>();
  for (let index = 0; index < grid.points; index++) {
    const at = paddedIndex(grid, index);
    if (!rowScale[at] || weights![at]) continue;
    const body = ties?.labels[at];
    const key = body ? -body : index;
    const row = rows.get(key) ?? { points: [], diagonal: 0 };
    rows.set(key, row);
    row.points.push(index);
    row.diagonal += leak[at];
    conductance.forEach((links, axis) => {
      for (const step of [-1, 1]) {
        const other = neighbourIndex(grid, index, axis, step);
        const there = paddedIndex(grid, other);
        if (other >= 0 && !(body && ties.labels[there] === body)) row.diagonal += links[step > 0 ? at : there];
      }
    });
  }
  if (rows.size === 0) return undefined;
  const compliance = new Float64Array(grid.points);
  for (const { points, diagonal } of rows.values()) {
    for (const index of points) compliance[index] = diagonal && points.length / diagonal;
  }
  return compliance;
}

/** One sweep towards S·x = load at the massless unknowns. */
export function prepareSettle(parts: Parts): Parts['settle'] {
  const { scope, precision, operator, layout, medium } = parts;
  const compliance = medium.compliance?.();
  if (!compliance) return undefined;
  const [r, zero] = ['residual of the constraints', 'no load'].map((name) =>
    scope.vector(precision, operator.length, name),
  );
  const peaks = scope.vector(innerPrecision(precision), 8, 'unused peaks');
  const residual = operator.residual(precision);
  const unweighted = { ...parts, layout: { ...layout, rowScale: undefined }, weights: undefined };
  const add = prepareWeigh(unweighted, compliance, 'times');
  return (x, b = zero) => (residual.run({ x, b, r, peaks }), add(r, x));
}
