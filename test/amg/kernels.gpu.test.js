import { expect, test } from 'vitest';
import { createAmgPreconditioner } from '../../src/amg/hierarchy.js';
import { describeProblem, discretise } from '../../src/discretisation/discretise.js';
import { createAlgebraicHierarchy } from '../../src/grid/algebraic-hierarchy.js';
import { createPoissonSolver } from '../../src/index.js';
import { gpuContext, owned } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { layers, porous, tabulate } from '../support/rough-media.js';
import { expectTwins } from '../support/twins.js';

test.each([
  ['f32', 'hardware'],
  ['f32', 'software'],
  ['df64', 'hardware'],
])('a cycle in %s with the %s tuning equals its twin', async (precision, variant) => {
  const problem = discretise(describeProblem({ ...porous([37, 29], 0.2), reaction: 0.05 }));
  const { rowScale } = problem.stencil();
  const build = (scope) => {
    const cycle = createAmgPreconditioner(createAlgebraicHierarchy(scope, problem, precision));
    const r = scope.upload(
      precision,
      randomValues(rowScale.length).map((value, at) => value * rowScale[at]),
    );
    const z = scope.upload(precision, randomValues(rowScale.length, 2));
    return { run: () => cycle.apply(r, z), outputs: { z } };
  };
  await expectTwins(precision, build, { variant });
});

test('CG in df64 finds the resistances of layers in series', async () => {
  const size = [50, 21];
  const problem = layers(size, 1e6);
  const options = { method: 'cg', preconditioner: 'amg', precision: 'df64' };
  const solver = await owned(createPoissonSolver(await gpuContext(), problem, options));
  const { solution, iterations, preconditioner } = await solver.solve(0, { rtol: 1e-13 });
  const resistance = (cells) => problem.coefficient.subarray(0, cells).reduce((sum, k) => sum + 1 / k, 0);
  const exact = tabulate(size, (i) => 1 - (resistance(i) + resistance(i + 1)) / 2 / resistance(size[0]));
  expect(preconditioner).toBe('amg');
  expect(iterations).toBeLessThanOrEqual(10);
  expect(relativeError(solution, exact)).toBeLessThan(1e-7);
});
