import { describe, test } from 'vitest';
import { randomValues } from '../support/numbers.js';
import { expectTwins } from '../support/twins.js';
import { AWKWARD, discretised, hierarchyOf, randomResidual } from './awkward-problems.js';

/** Each step of each level on inputs of its own, so that a fault shows where it is. */
const everyStep = (problem, precision, options) => (scope) => {
  const { levels } = hierarchyOf(scope, problem, precision, options);
  const outputs = {};
  const steps = levels.flatMap((level, depth) => {
    const length = depth ? levels[depth - 1].coarseR.length : problem.grid.length;
    const random = (seed) => scope.upload('f32', depth ? randomValues(length, seed) : randomResidual(problem, seed));
    const r = random(1);
    const [fresh, cycled] = [2, 3].map(random);
    scope.backend.write(level.coarseE, randomValues(level.coarseE.length, 5));
    const named = { fresh, cycled, restricted: level.coarseR };
    for (const name in named) outputs[`${name} on level ${depth}`] = named[name];
    return () => {
      level.descend(r, cycled, false);
      level.ascend(r, cycled, false);
      level.descend(r, fresh, true);
    };
  });
  return { outputs, run: () => steps.forEach((step) => step()) };
};

describe('the marching black-box kernels match their twins', () => {
  const tolerance = 1e-5;

  test.each(AWKWARD)('on $name', async ({ problem }) => {
    await expectTwins('f32', everyStep(discretised(problem), 'f32'), { tolerance });
    await expectTwins('f32', everyStep(discretised(problem), 'f32'), { tolerance, variant: 'marching' });
  });

  test.each([AWKWARD[3], AWKWARD[9]])('with Jacobi smoothing and a df64 stencil, on $name', async ({ problem }) => {
    const options = { smoother: 'jacobi', postSmooth: 2 };
    await expectTwins('df64', everyStep(discretised(problem), 'df64', options), { tolerance });
  });

  test('in a prolongation that replaces the values', () =>
    expectTwins(
      'f32',
      (scope) => {
        const problem = discretised(AWKWARD[3].problem);
        const [level] = hierarchyOf(scope, problem, 'f32', { preSmooth: 0 }).levels;
        const [r, e] = [1, 2].map((seed) => scope.upload('f32', randomResidual(problem, seed)));
        scope.backend.write(level.coarseE, randomValues(level.coarseE.length, 5));
        return { outputs: { e }, run: () => level.ascend(r, e, true) };
      },
      { tolerance },
    ));

  test('in the direct solve', async () => {
    const problem = discretised({ grid: { size: [19, 23] }, solid: (x, y) => x > 0.6 && y < 0.3 });
    await expectTwins('f32', (scope) => {
      const { solveCoarsest } = hierarchyOf(scope, problem, 'f32');
      const [r, e] = [1, 2].map((seed) => scope.upload('f32', randomResidual(problem, seed)));
      return { outputs: { e }, run: () => solveCoarsest(r, e) };
    });
  });
});
