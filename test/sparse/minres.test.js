import { describe, expect, test } from 'vitest';
import { cpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { fivePoint, multiply } from './matrices.js';
import { testMinres } from './minres-behaviour.js';
import { solveOnce } from './solve-once.js';

const PRECONDITIONERS = ['none', 'jacobi', 'ssor', 'chebyshev', 'ic', 'mic', 'ilu', 'spai'];

describe.each(['f32', 'df64', 'f64'])('in %s', (precision) => testMinres(cpuContext, precision, PRECONDITIONERS));

test.each(PRECONDITIONERS)('%s serves a negative definite matrix as it does a positive one', async (preconditioner) => {
  const [x, options] = [randomValues(144), { method: 'minres', preconditioner, precision: 'f64' }];
  const counts = [];
  for (const matrix of [fivePoint(12, 12), fivePoint(12, 12, { factor: -1 })]) {
    const result = await solveOnce(await cpuContext(), matrix, options, multiply(matrix, x), { rtol: 1e-10 });
    expect(relativeError(result.solution, x)).toBeLessThan(1e-8);
    counts.push(result.iterations);
  }
  expect(counts[1]).toBe(counts[0]);
});
