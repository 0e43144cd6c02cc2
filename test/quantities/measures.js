import { createPoissonSolver } from 'gridsolve';
import { cpuContext, owned } from '../support/contexts.js';

const context = await cpuContext();

export const SIDES = ['xMin', 'xMax', 'yMin', 'yMax', 'zMin', 'zMax'];

export const solverOf = (problem, precision = 'f64') => owned(createPoissonSolver(context, problem, { precision }));

/** The positions of a grid's points, with no periodic axis. */
export function positionsOf({ size, centering, domain = size.map(() => [0, 1]) }) {
  const along = (i, n, [min, max]) => min + (max - min) * (centering === 'cell' ? (i + 0.5) / n : i / (n - 1));
  return size.reduce(
    (points, n, axis) =>
      Array.from({ length: n }, (_, i) => points.map((point) => [...point, along(i, n, domain[axis])])).flat(),
    [[]],
  );
}

export const worst = (errors) => errors.reduce((most, error) => Math.max(most, Math.abs(error)), 0);

/** The order of each named error, between two sizes. */
export async function ordersOf([coarse, fine], errorsAt) {
  const [a, b] = [await errorsAt(coarse), await errorsAt(fine)];
  return Object.keys(a).map((name) => [name, Math.log(Math.abs(a[name] / b[name])) / Math.log(fine / coarse)]);
}

/** Every flux, and what they and the sources leave over. */
export async function balanceOf(solver, { grid, shapes = [], reaction = 0 }, rhs, solution) {
  const parts = [...SIDES.slice(0, 2 * grid.size.length), 'fixed', ...shapes.map((_, shape) => ({ shape }))];
  const fluxes = await Promise.all(parts.map((part) => solver.flux(solution, part, rhs)));
  const absorbed = await solver.integrate(solution.map((u, i) => u * (reaction[i] ?? reaction)));
  return { fluxes, leftover: fluxes.reduce((sum, flux) => sum + flux, (await solver.integrate(rhs)) - absorbed) };
}

export const disc = (cx, cy, radius) => (x, y) => Math.hypot(x - cx, y - cy) - radius;
export const held = (value) => ({ type: 'dirichlet', value });
