// What a mesh solver must do on either backend. Each solution lies in the elements' space, so it is the exact
// discrete one, and every digit of an error is the solver's.
import { createMeshSolver } from 'gridsolve';
import { expect } from 'vitest';
import { owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { atNodes, held, squareMesh } from './meshes.js';

export const ACCURACY = { f32: 1e-6, df64: 1e-11, f64: 1e-12 };

/** With k = 2 + x and c = y, under a condition of each kind. */
export function polynomial(order, n = 6) {
  const bend = order - 1;
  const exact = (x, y) => 1 + 2 * x - 3 * y + bend * (x * x + x * y);
  const slopeX = (x, y) => 2 + bend * (2 * x + y);
  const slopeY = (x) => -3 + bend * x;
  const boundary = {
    left: held(exact),
    bottom: held(exact),
    right: { type: 'robin', alpha: (x, y) => y, value: (x, y) => 3 * slopeX(x, y) + y * exact(x, y) },
    top: { type: 'neumann', value: (x) => (2 + x) * slopeY(x) },
  };
  const mesh = squareMesh(n, { jitter: 0.2 });
  const problem = { mesh, order, coefficient: (x) => 2 + x, reaction: (x, y) => y, boundary };
  return { problem, exact, slopeX, slopeY, rhs: (x, y) => -slopeX(x, y) - 2 * bend * (2 + x) + y * exact(x, y) };
}

/** Three strips: one held, and two that float, whose sources are out of balance by 1 and by −5. */
export function strips(n = 10) {
  const stripOf = (y) => (y < 0.25 ? 0 : y < 0.65 ? 1 : 2);
  const mesh = squareMesh(n, { keep: (x, y) => y < 0.2 || (y > 0.3 && y < 0.6) || y > 0.7 });
  const rows = (first, end) => mesh.edges.right.slice((n * first) / 5, (n * end) / 5);
  mesh.edges = { bottom: mesh.edges.bottom, ends: Uint32Array.of(...rows(3, 6), ...rows(7, 10)) };
  const exact = (x, y) => (stripOf(y) ? x * x - 1 / 3 : 3 + y * (0.4 - y));
  const problem = { mesh, order: 2, boundary: { bottom: held(3), ends: { type: 'neumann', value: 2 } } };
  const used = new Set(mesh.triangles);
  const truth = (solver) => atNodes(solver, exact).map((u, node) => (node >= (n + 1) ** 2 || used.has(node) ? u : 0));
  return { problem, truth, rhs: (x, y) => [2, -1, -7][stripOf(y)] };
}

export function expectHonest({ solution, status, errorEstimate }, exact, accuracy) {
  const error = relativeError(solution, exact);
  expect(status).toBe('converged');
  expect(error).toBeLessThan(accuracy);
  // The exact values have had a few roundings of their own.
  expect(errorEstimate).toBeGreaterThan(error - 2e-15);
}

export async function solvesPolynomial(context, order, options) {
  const { problem, exact, rhs } = polynomial(order);
  const solver = await owned(createMeshSolver(context, problem, options));
  const result = await solver.solve(rhs, { verify: true });
  expectHonest(result, atNodes(solver, exact), (options.method ? 30 : 1) * ACCURACY[options.precision]);
  expect(result.solution).toBeInstanceOf(options.precision === 'f32' ? Float32Array : Float64Array);
  expect(result.verification.ok).toBe(true);
  expect(result).not.toHaveProperty('rhsShift');
  return result;
}
