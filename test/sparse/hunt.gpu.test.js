import { expect, test } from 'vitest';
import { createSparseSolver } from '../../src/index.js';
import { encodeOnce } from '../accuracy/encode-once.js';
import { floating, knownSolution } from '../direct/matrices.js';
import { gpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { hardSystem } from './hard-systems.js';
import { huntSeed } from './hunt.js';
import { multiply, tridiagonal } from './matrices.js';

/** In the last, one step leaves no residual at all. */
const SEEDS = [...Array(50).keys(), 242];

test.each(['f32', 'df64'])("'auto' and 'direct' are honest in %s, through solve and encode", async (precision) => {
  const context = await gpuContext();
  const faults = [];
  for (const seed of SEEDS) {
    const { method, preconditioner } = hardSystem(seed).options;
    if (!preconditioner && ['auto', 'direct'].includes(method))
      faults.push(...(await huntSeed(context, seed, [precision])));
  }
  expect(faults).toEqual([]);
});

test.each([
  ['amg', tridiagonal(2 ** 15, [-1, 2.001, -1]), 'converged'],
  ['jacobi', floating(9), 'precision-limit'],
])("'auto' with %s reports on an encode what it can vouch for", async (preconditioner, matrix, status) => {
  const context = await gpuContext();
  const solver = await owned(createSparseSolver(context, matrix));
  const x = knownSolution(matrix.rows);
  const rhs = multiply(matrix, x);
  expect(await solver.solve(rhs)).toMatchObject({ status: 'converged', method: 'cg', preconditioner });
  const encoded = await encodeOnce(context.device, solver, { rhs, precision: 'f32' });
  expect(encoded.status).toBe(status);
  expect(relativeError(encoded.solution, x)).toBeLessThan(encoded.errorEstimate);
});
