// General plates against beam theory, series solutions and their own invariants, on the CPU path.
import { describe, expect, test } from 'vitest';
import { assemble, createSparseSolver, pointLoads } from '../../src/index.js';
import { cpuContext, owned } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { deviation, edges, FLOOR, material, plateOn, SLAB, square } from './cases.js';
import { denseDeflection, edgesOf, levyFree } from './oracles.js';

const plateOf = async (problem, precision = 'f64') => plateOn(await cpuContext(), problem, precision);
const deflection = async (problem, load = 1) => (await (await plateOf(problem)).solve(load)).solution;
const strip = (n) => ({ size: [n, 5], spacing: [1 / (n - 1), 0.05] });

describe('the deflection', () => {
  test('with two free edges converges at second order, and so do the moments and shears there', async () => {
    const errorsAt = async (n) => {
      const plate = await plateOf({ grid: square(n), edges: edges('SSFF') });
      const { solution: w } = await plate.solve(1);
      const found = { w, ...(await plate.moments(w)), ...(await plate.shears(w)) };
      const onEdge = Object.entries(levyFree(0.25, 0)).map(([name, exact]) =>
        deviation(found[name][(n - 1) / 4], exact),
      );
      expect(found.yy[(n - 1) / 4]).toBe(0);
      return [deviation(w[(n * n - 1) / 2], 0.01309368), deviation(w[(n - 1) / 2], 0.01501126), ...onEdge];
    };
    const [coarse, fine] = [await errorsAt(25), await errorsAt(49)];
    expect(Math.max(fine[0], fine[1])).toBeLessThan(4e-4);
    expect(Math.max(...fine)).toBeLessThan(1e-2);
    // The twisting moment's error changes its sign between these grids.
    fine.forEach((error, n) => expect(error).toBeLessThan(Math.max(coarse[n] / 3.4, 6e-5)));
  });

  test("of a cantilever at ν = 0 is a beam's, and so are its moment and shear", async () => {
    const plate = await plateOf({ grid: strip(65), edges: edges('CFFF'), rigidity: material(0) });
    const { solution } = await plate.solve(1);
    const [{ xx }, { x }] = [await plate.moments(solution), await plate.shears(solution)];
    expect(deviation(solution[64], 1 / 8)).toBeLessThan(3e-4);
    const beam = (f) => solution.map((_, at) => f(1 - (at % 65) / 64));
    expect(
      relativeError(
        xx,
        beam((rest) => (-rest * rest) / 2),
      ),
    ).toBeLessThan(1e-10);
    expect(
      relativeError(
        x,
        beam((rest) => rest),
      ),
    ).toBeLessThan(1e-9);
  });

  test('of a tapered cantilever follows its thickness', async () => {
    const rigidity = material(0, (x) => Math.cbrt(2 - x));
    // ∫ (1 − x)³ / (2·(2 − x)) dx
    const tip = (5 / 6 - Math.LN2) / 2;
    expect(deviation((await deflection({ grid: strip(65), edges: edges('CFFF'), rigidity }))[64], tip)).toBeLessThan(
      5e-4,
    );
  });

  test('under a point load on a foundation is P / (8·√(s·D))', async () => {
    const grid = { size: [81, 81], spacing: 0.08 };
    const quarter = pointLoads(grid, [{ x: 0, y: 0, force: 1 / 4 }]);
    const w = await deflection({ grid, edges: edges('GFGF'), rigidity: 4, foundation: 4 }, quarter);
    expect(deviation(w[0], 1 / 32)).toBeLessThan(5e-3);
  });

  test('of a square on three corners, loaded at the fourth, is pure twist', async () => {
    const grid = square(9);
    const supports = [0, 1, 2].map((n) => ({ x: n & 1, y: n >> 1 }));
    const plate = await plateOf({ grid, edges: 'free', supports });
    const load = pointLoads(grid, [{ x: 1, y: 1, force: 1 }]);
    const { solution } = await plate.solve(load);
    expect(
      relativeError(
        solution,
        solution.map((_, at) => ((at % 9) * Math.floor(at / 9)) / 64 / 1.4),
      ),
    ).toBeLessThan(1e-13);
    expect(relativeError((await plate.moments(solution)).xy, new Array(81).fill(-0.5))).toBeLessThan(1e-12);
    expect(relativeError((await plate.reactions(solution, load)).supports, [-1, 1, 1])).toBeLessThan(1e-12);
  });

  test.each([0, 6, 15])('is that of the 13-point stencil where masks hold the edges %i', async (mask) => {
    const grid = { size: [9, 7], spacing: [0.1, 0.07] };
    const onSides = (set) => (x, y) => [x < 0.01, x > 0.79, y < 0.01, y > 0.41].some((on, n) => on && set & (1 << n));
    const q = randomValues(63);
    const w = await deflection({ grid, edges: 'free', pinned: onSides(15), clamped: onSides(mask) }, q);
    expect(relativeError(w, denseDeflection(grid, edgesOf(mask), q))).toBeLessThan(1e-12);
  });

  test('is the same, with its moments and shears, where a cut-out, a wall or symmetry stands for an edge', async () => {
    const results = async (nx, ny, problem, [left, bottom]) => {
      const plate = await plateOf({ grid: { size: [nx, ny], spacing: 1 }, ...problem });
      const { solution } = await plate.solve(1);
      const fields = [
        solution,
        ...Object.values(await plate.moments(solution)),
        ...Object.values(await plate.shears(solution)),
      ];
      return fields.map((field) =>
        Array.from({ length: 99 }, (_, at) => field[left + (at % 11) + nx * (bottom + Math.floor(at / 11))]),
      );
    };
    const expected = await results(11, 9, { edges: edges('CFGF') }, [0, 0]);
    const drawn = { edges: 'free', clamped: (x) => x <= 2, cutout: (x, y) => x > 12 || y < 1 || y > 17 };
    (await results(16, 19, drawn, [2, 9])).forEach((field, n) =>
      expect(relativeError(field, expected[n])).toBeLessThan(1e-10),
    );
  });
});

describe.each([
  ['a slab on columns', SLAB],
  ['a floor with walls', FLOOR],
])('%s', (_, problem) => {
  const { grid, supports, cutout } = problem;
  const forces = [
    { x: 0.8, y: 0.93, force: 5 },
    { x: 1.43, y: 0.59, force: -2 },
    { x: 2.2, y: 2.1, force: 1 },
  ];
  const loadOf = (list) => pointLoads(grid, list, { cutout });
  const interpolate = (w, { x, y }) => {
    const [u, v] = [x / 0.1, y / 0.125];
    const hat = (distance) => Math.max(0, 1 - Math.abs(distance));
    return w.reduce((sum, value, at) => sum + value * hat(u - (at % 23)) * hat(v - Math.floor(at / 23)), 0);
  };

  test('has reactions that balance the load, and columns that yield as their stiffness says', async () => {
    const plate = await plateOf(problem, 'df64');
    const { solution, status } = await plate.solve(loadOf(forces));
    const { field, couples, supports: carried } = await plate.reactions(solution, loadOf(forces));
    expect(status).toBe('converged');
    const reactions = [
      ...Array.from(field, (force, at) => ({ x: 0.1 * (at % 23), y: 0.125 * Math.floor(at / 23), force })),
      ...supports.map((support, n) => ({ ...support, force: carried[n] })),
    ];
    const total = (list, arm) => list.reduce((sum, item) => sum + item.force * (item[arm] ?? 1), 0);
    for (const arm of ['none', 'x', 'y']) {
      const couple = couples[arm]?.reduce((sum, value) => sum + value) ?? 0;
      expect(deviation(total(reactions, arm) + couple, total(forces, arm))).toBeLessThan(1e-10);
    }
    supports.forEach(({ stiffness = Infinity, ...at }, n) =>
      expect(interpolate(solution, at)).toBeCloseTo(carried[n] / stiffness, 13),
    );
  });

  test('is reciprocal', async () => {
    const plate = await plateOf(problem, 'df64');
    const work = async (a, b) => b.force * interpolate((await plate.solve(loadOf([a]))).solution, b);
    expect(deviation(await work(forces[0], forces[1]), await work(forces[1], forces[0]))).toBeLessThan(1e-11);
  });

  test('assembles to a symmetric system with the same solution, whose error the estimates cover', async () => {
    const { matrix, rhs, indices } = assemble(problem, loadOf(forces));
    const entries = new Map();
    for (let row = 0, at = 0; row < matrix.rows; row++) {
      for (; at < matrix.rowOffsets[row + 1]; at++)
        entries.set(`${row} ${matrix.columnIndices[at]}`, matrix.values[at]);
    }
    expect([...entries].filter(([key, value]) => entries.get(key.split(' ').reverse().join(' ')) !== value)).toEqual(
      [],
    );
    const sparse = await owned(createSparseSolver(await cpuContext(), matrix, { method: 'direct', precision: 'f64' }));
    const exact = await deflection(problem, loadOf(forces));
    expect(
      relativeError(
        (await sparse.solve(rhs)).solution,
        Array.from(indices, (at) => exact[at]),
      ),
    ).toBeLessThan(1e-8);
    for (const [precision, limit] of [
      ['f32', 1e-6],
      ['df64', 1e-11],
    ]) {
      const { solution, errorEstimate } = await (
        await plateOf(problem, precision)
      ).solve(loadOf(forces), { initial: 1e3 });
      expect(relativeError(solution, exact)).toBeLessThanOrEqual(errorEstimate);
      expect(errorEstimate).toBeLessThan(limit);
    }
  });
});

describe('columns', () => {
  const table = (supports) => ({ grid: square(9), edges: 'free', supports });
  const legs = [0, 1, 2, 3].map((n) => ({ x: n & 1, y: n >> 1 }));

  test('take a load that stands on them, and leave it to the first of two in one place', async () => {
    const plate = await plateOf(table([...legs, legs[1]]));
    const load = pointLoads(square(9), [{ ...legs[1], force: 3 }]);
    const { solution, status } = await plate.solve(load);
    expect([status, solution.some(Boolean)]).toEqual(['converged', false]);
    expect(relativeError((await plate.reactions(solution, load)).supports, [0, 3, 0, 0, 0])).toBeLessThan(1e-15);
  });

  test.each([1e-6, 1, 1e12, 1e30])('of stiffness %d let a table sink by their load over it', async (stiffness) => {
    const rigid = await deflection(table(legs));
    const plate = await plateOf(table(legs.map((leg) => ({ ...leg, stiffness }))), 'df64');
    const { solution, status } = await plate.solve(1);
    expect(status).toBe('converged');
    expect(
      relativeError(
        solution,
        rigid.map((w) => w + 0.25 / stiffness),
      ),
    ).toBeLessThan(1e-12);
    expect(relativeError((await plate.reactions(solution, 1)).supports, [0.25, 0.25, 0.25, 0.25])).toBeLessThan(1e-10);
  });

  test('that are nearly rigid, and even in one place, hold a cantilever as a rigid one does', async () => {
    const propped = (...supports) => ({ grid: strip(33), edges: edges('CFFF'), supports });
    const [at, stiffness] = [{ x: 0.83, y: 0.07 }, 1e17];
    const plate = await plateOf(propped({ ...at, stiffness }, { ...at, stiffness }), 'df64');
    const { solution, status } = await plate.solve(1);
    expect(status).toBe('converged');
    expect(relativeError(solution, await deflection(propped(at)))).toBeLessThan(1e-12);
  });

  test('do not pass a guess that ignores them for the solution', async () => {
    const initial = await deflection(table(legs));
    const propped = table([...legs, { x: 0.4, y: 0.6 }]);
    const { solution, status } = await (await plateOf(propped)).solve(1, { initial, rtol: 1e-8 });
    expect(status).toBe('converged');
    expect(relativeError(solution, await deflection(propped))).toBeLessThan(1e-10);
  });
});

describe('update', () => {
  test('gives what a new solver would, from either route to the other, and frees what it replaces', async () => {
    const context = await cpuContext();
    const { liveBytes } = context.stats();
    let problem = { grid: SLAB.grid, edges: 'clamped', rigidity: 2 };
    const plate = await plateOn(context, problem, 'f64');
    for (const [changes, method] of [
      [{ supports: SLAB.supports }, 'direct'],
      [{ edges: 'free', cutout: SLAB.cutout, rigidity: SLAB.rigidity }, 'direct'],
      [{ supports: SLAB.supports.slice(1) }, 'direct'],
      [{ cutout: undefined, foundation: (x) => x, supports: [] }, 'direct'],
      [{ edges: 'simply-supported', rigidity: 5, foundation: undefined }, 'fft'],
    ]) {
      await plate.update(changes);
      const fresh = await plateOn(context, (problem = { ...problem, ...changes }), 'f64');
      const result = await plate.solve(1);
      expect(result).toEqual({ ...(await fresh.solve(1)), method });
      expect(await plate.reactions(result.solution, 1)).toEqual(await fresh.reactions(result.solution, 1));
      fresh.destroy();
    }
    const overlapping = [plate.update({ edges: edges('CFFF') }), plate.update({ supports: SLAB.supports })];
    await Promise.all(overlapping);
    expect((await plate.solve(1)).status).toBe('converged');
    const last = plate.update({ foundation: 1 });
    plate.destroy();
    await expect(last).rejects.toThrow(/destroyed/);
    await expect.poll(() => context.stats().liveBytes).toBe(liveBytes);
  });
});

describe('the error estimate of a plain plate in f32', () => {
  test.each([
    ['clamped', [65, 65], 1 / 64, 'converged'],
    ['simply-supported', [2049, 3], 0.37, 'converged'],
    ['clamped', [2049, 4], 0.05, 'converged'],
    ['clamped', [2049, 4], 1 / 2048, 'precision-limit'],
  ])('covers the error when %s on %j points, under a force at x = %d', async (kind, size, x, expected) => {
    const problem = { grid: { size }, edges: kind };
    const q = pointLoads(problem.grid, [{ x, y: 0.4, force: 1 }]);
    const { solution, errorEstimate, status } = await (await plateOf(problem, 'f32')).solve(q);
    const error = relativeError(solution, await deflection(problem, q));
    expect(error).toBeLessThanOrEqual(errorEstimate);
    expect([status, error < 1e-5]).toEqual([expected, expected === 'converged']);
  });
});

test('columns that hold every point leave no deflection, and carry its load', async () => {
  const supports = [
    { x: 0.4, y: 0.3 },
    { x: 0.7, y: 0.6 },
  ];
  const plate = await plateOf({ grid: { size: [4, 3] }, edges: 'clamped', rigidity: 1e7, supports }, 'f32');
  const { solution, status } = await plate.solve(1);
  expect([status, solution.every((w) => w === 0)]).toEqual(['converged', true]);
  expect(relativeError((await plate.reactions(solution, 1)).supports, [25 / 72, 25 / 144])).toBeLessThan(1e-6);
});
