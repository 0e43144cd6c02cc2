import { createPoissonSolver } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { GEOMETRIES, SOLID_DISCS } from '../../bench/gallery.js';
import { bufferOf, submit } from '../support/buffers.js';
import { gpuContext, owned } from '../support/contexts.js';
import { randomValues } from '../support/numbers.js';
import { solveRandom } from './solving.js';

// Naming multigrid keeps 'auto' from taking the FFT where a box allows it.
const OPTIONS = { precision: 'df64', multigrid: {} };

describe('iterations in df64 on the GPU', () => {
  test.each(GEOMETRIES)('$name: at most $iterations', async ({ problem, iterations, largest }) => {
    const result = await solveRandom(await gpuContext(), problem(largest ? 128 : 256, 4), OPTIONS);
    expect(result.iterations).toBeLessThanOrEqual(iterations);
  });
});

describe('a solver with obstacles', () => {
  test('takes at most 80 bytes a point and 41 dispatches an iteration at 1024²', async () => {
    const context = await gpuContext();
    const points = 1024 ** 2;
    const { liveBytes } = context.stats();
    const solver = await owned(createPoissonSolver(context, SOLID_DISCS.problem(1024, 1)));
    expect((context.stats().liveBytes - liveBytes) / points).toBeLessThanOrEqual(80);
    const [rhs, solution] = [1, 2].map((seed) => bufferOf(context.device, randomValues(points, seed)));
    const [one, two] = [1, 2].map((iterations) => {
      const { dispatches } = context.stats();
      submit(context.device, (encoder) => solver.encode(encoder, { rhs, solution, iterations }));
      return context.stats().dispatches - dispatches;
    });
    expect(two - one).toBeLessThanOrEqual(41);
  });

  test('compiles nothing when they move', async () => {
    const context = await gpuContext();
    const solver = await owned(createPoissonSolver(context, SOLID_DISCS.problem(90, 1)));
    const { pipelines } = context.stats();
    await solver.update({ solid: SOLID_DISCS.problem(90, 2).solid });
    expect((await solver.solve(1)).converged).toBe(true);
    expect(context.stats().pipelines).toBe(pipelines);
  });
});
