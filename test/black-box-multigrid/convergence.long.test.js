import { createPoissonSolver } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { GEOMETRIES, SOLID_DISCS } from '../../bench/gallery.js';
import { cpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { AWKWARD } from './awkward-problems.js';
import { solveRandom } from './solving.js';

const iterationsOf = async (problem, options) =>
  (await solveRandom(await cpuContext(), problem, { precision: 'f64', multigrid: {}, ...options })).iterations;

describe('CG round the cycle', () => {
  test.each(GEOMETRIES)('takes at most $iterations iterations on $name', async ({ problem, iterations, largest }) => {
    for (const seed of largest ? [1] : [1, 2, 3]) {
      expect(await iterationsOf(problem(256, seed))).toBeLessThanOrEqual(iterations);
    }
  });

  test('takes at most 15 on a lattice of inclusions that drifts against the coarse grids', async () => {
    const inside = (t) => Math.abs(((15 * t + 0.76) % 1) - 0.5) < 0.33;
    const coefficient = (x, y) => (inside(x) && inside(y) ? 1000 : 1);
    for (const n of [250, 254, 257]) {
      expect(await iterationsOf({ grid: { size: [n, n] }, coefficient })).toBeLessThanOrEqual(15);
    }
  });

  test('takes no more on a million points', async () => {
    expect(await iterationsOf(SOLID_DISCS.problem(1024, 1))).toBeLessThanOrEqual(12);
  });

  test.each(AWKWARD)('takes at most 12 on $name, with the cycle in f32', async ({ problem }) => {
    expect(await iterationsOf(problem, { precision: 'df64' })).toBeLessThanOrEqual(12);
  });

  test.each([1, 2, 93, 96, 97])('is not slowed by a wall in row %i of 100, beside a side', async (row) => {
    const solid = Uint8Array.from(
      { length: 100 ** 2 },
      (_, at) => at % 100 !== 37 && Math.floor(at / 100 - row) >> 1 === 0,
    );
    const boundary = { yMin: { type: 'neumann' }, yMax: { type: 'neumann' } };
    expect(await iterationsOf({ grid: { size: [100, 100] }, boundary, solid })).toBeLessThanOrEqual(10);
  });

  test.each(AWKWARD)('gives an f32 solution to a few roundings on $name', async ({ problem }) => {
    const [single, double] = await Promise.all(
      ['f32', 'f64'].map(async (precision) => {
        const solver = await owned(createPoissonSolver(await cpuContext(), problem, { precision, multigrid: {} }));
        return solver.solve((x, y) => Math.cos(5 * x) + y);
      }),
    );
    expect(single.status).toBe('converged');
    expect(relativeError(single.solution, double.solution)).toBeLessThan(1e-5);
  });
});

describe('multigrid by itself', () => {
  const method = 'multigrid';
  const masked = AWKWARD.filter(({ problem }) => problem.solid);
  const shapes = ['V', 'W', 'F', 'full'].flatMap((cycle) =>
    ['gauss-seidel', 'jacobi'].map((smoother) => ({ cycle, smoother })),
  );

  test.each(GEOMETRIES)('converges on $name', async ({ problem }) => {
    expect(await iterationsOf(problem(128, 1), { method })).toBeLessThanOrEqual(25);
  });

  test.each(shapes)('converges with $cycle cycles and $smoother smoothing', async (multigrid) => {
    for (const { problem } of masked) {
      expect(await iterationsOf(problem, { method, multigrid })).toBeLessThanOrEqual(
        multigrid.smoother === 'jacobi' ? 60 : 25,
      );
    }
  });

  test.each([{ preSmooth: 0 }, { postSmooth: 0 }, { omega: 0.8 }, { smoother: 'jacobi', omega: 0.6, preSmooth: 3 }])(
    'converges with %j',
    async (multigrid) => {
      expect(await iterationsOf(AWKWARD[2].problem, { method, multigrid })).toBeLessThanOrEqual(45);
    },
  );

  test('needs fewer cycles with more sweeps, and with fewer levels', async () => {
    const cycles = (multigrid) => iterationsOf(SOLID_DISCS.problem(128, 1), { method, multigrid });
    const usual = await cycles({});
    expect(await cycles({ preSmooth: 2, postSmooth: 2 })).toBeLessThan(usual);
    expect(await cycles({ levels: 2 })).toBeLessThanOrEqual(usual);
    expect(await cycles({ levels: 1 })).toBeLessThan(usual / 2);
  });

  test('returns the held values of a large problem with no unknowns', async () => {
    const problem = { grid: { size: [40, 40] }, fixed: { where: 1, value: 3 } };
    const solver = await owned(createPoissonSolver(await cpuContext(), problem, { method }));
    expect((await solver.solve(1)).solution).toEqual(new Float32Array(1600).fill(3));
  });
});
