import { assemble, createPoissonSolver, createSparseSolver } from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { BODIES, CONDITIONS, errorOn, orderOf, positionsOf, roundBody } from './manufactured.js';

const create = async (problem, options = { precision: 'f64' }) =>
  owned(createPoissonSolver(await cpuContext(), problem, options));
const solve = async (problem, rhs = 0, options) => (await create(problem, options)).solve(rhs);
const disc = (cx, cy, radius) => (x, y) => Math.hypot(x - cx, y - cy) - radius;
const held = (value) => ({ type: 'dirichlet', value });
const GRID = { size: [33, 33] };

test('a square whose corners lie on points is symmetric, however they round', async () => {
  const distance = (x, y) => Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) - 0.2;
  const { solution } = await solve({ grid: { size: [41, 41] }, shapes: [{ distance, condition: held(1) }] });
  expect(relativeError(solution.toReversed(), solution)).toBeLessThan(1e-12);
});

describe.each(CONDITIONS)('a %s shape', (type) => {
  const known = roundBody(BODIES.ellipse, type);
  const problem = { ...known.problem, grid: GRID };
  const [{ distance, condition }] = problem.shapes;

  test('has a symmetric matrix, whose direct solution is the same', async () => {
    const { matrix, rhs, indices } = await assemble(problem, known.rhs);
    const entries = new Map();
    for (let row = 0; row < matrix.rows; row++) {
      for (let at = matrix.rowOffsets[row]; at < matrix.rowOffsets[row + 1]; at++)
        entries.set(`${row} ${matrix.columnIndices[at]}`, matrix.values[at]);
    }
    const mirrored = [...entries.keys()].map((key) => entries.get(key.split(' ').reverse().join(' ')));
    expect(relativeError(mirrored, [...entries.values()])).toBeLessThan(1e-15);

    const direct = await owned(createSparseSolver(await cpuContext(), matrix, { method: 'direct', precision: 'f64' }));
    const { solution } = await solve(problem, known.rhs);
    const truth = (await direct.solve(rhs)).solution.map((value, n) => solution[indices[n]] && value);
    expect(
      relativeError(
        Array.from(indices, (index) => solution[index]),
        truth,
      ),
    ).toBeLessThan(1e-12);
  });

  test('has its value inside, and reads no source there', async () => {
    const { solution } = await solve(problem, (...p) => (distance(...p) < 0 ? NaN : known.rhs(...p)));
    expect(relativeError(solution, (await solve(problem, known.rhs)).solution)).toBeLessThan(1e-13);
    const inside = positionsOf(GRID).flatMap((p, index) => (distance(...p) < 0 ? [[p, solution[index]]] : []));
    const expected = (p) => ({ dirichlet: known.exact(...p), floating: inside[0][1] })[type] ?? 0;
    expect(inside.map(([, value]) => value)).toEqual(inside.map(([p]) => expected(p)));
  });

  test('does not depend on the scale of its distance, which may be an array', async () => {
    const { solution } = await solve(problem, known.rhs);
    const by = async (distance) => (await solve({ ...problem, shapes: [{ distance, condition }] }, known.rhs)).solution;
    expect(relativeError(await by((...p) => 1e-9 * distance(...p)), solution)).toBeLessThan(1e-11);
    expect(relativeError(await by(positionsOf(GRID).map((p) => distance(...p))), solution)).toBeLessThan(2e-3);
  });

  test('needs no iteration from its own solution', async () => {
    const solver = await create(problem);
    const { solution } = await solver.solve(known.rhs);
    expect((await solver.solve(known.rhs, { initial: solution, rtol: 1e-11 })).iterations).toBe(0);
  });

  test.each([0.3, 1e-3, 1e-9, 0, -1e-9, 0.5 - 1e-9, 0.5 + 1e-9])('keeps its speed with a cut of %s', async (cut) => {
    // The disc's four poles are all that far from a point.
    const radius = (16 - cut) / 64;
    const exact = (x, y) => 300 + Math.log(Math.hypot(x - 0.5, y - 0.5) / radius);
    const condition = {
      dirichlet: held(300),
      neumann: { type, value: -1 / radius },
      robin: { type, alpha: 2, value: 600 - 1 / radius },
      floating: { type, flux: -2 * Math.PI },
    }[type];
    const problem = { boundary: held(exact), shapes: [{ distance: disc(0.5, 0.5, radius), condition }] };
    const known = { problem, exact, rhs: 0 };
    const result = await errorOn(await cpuContext(), { size: [65, 65] }, known, { precision: 'df64' }, { rtol: 1e-8 });
    expect(result.converged).toBe(true);
    expect(result.iterations).toBeLessThanOrEqual(12);
    expect(result.error).toBeLessThan(2e-3);
  });
});

test.each(['dirichlet', 'neumann', 'robin'])('a linear solution is exact beside a tilted %s wall', async (type) => {
  const exact = (x, y) => 1 + (type === 'robin' ? 0.6 * x + 0.8 * y : 2 * x - y);
  const flux = type === 'robin' ? -1 : -0.4;
  const value = { dirichlet: exact, neumann: flux, robin: (x, y) => flux + 2 * exact(x, y) }[type];
  const condition = { type, value, ...(type === 'robin' && { alpha: 2 }) };
  const problem = { boundary: held(exact), shapes: [{ distance: (x, y) => 0.6 * x + 0.8 * y - 0.4321, condition }] };
  expect((await errorOn(await cpuContext(), GRID, { problem, exact, rhs: 0 })).error).toBeLessThan(1e-12);
});

test('a later shape covers an earlier one', async () => {
  const shapes = [held(1), { type: 'neumann', value: 1 }, held(2)].map((condition) => ({
    distance: disc(0.5, 0.5, 0.2),
    condition,
  }));
  for (const count of [2, 3]) {
    const covered = await solve({ grid: GRID, shapes: shapes.slice(0, count) });
    expect(
      relativeError(covered.solution, (await solve({ grid: GRID, shapes: [shapes[count - 1]] })).solution),
    ).toBeLessThan(1e-12);
  }
  const overlapping = [0.4, 0.6].map((x, n) => ({ distance: disc(x, 0.5, 0.2), condition: held(n + 1) }));
  const { solution } = await solve({ grid: GRID, shapes: overlapping });
  expect([9, 16, 23].map((i) => solution[i + 33 * 16])).toEqual([1, 2, 2]);
});

test('a floating shape that touches a held one takes its value', async () => {
  const shapes = [held(1), { type: 'floating' }].map((condition, n) => ({
    distance: disc(0.4 + 0.25 * n, 0.5, 0.15),
    condition,
  }));
  const { solution, converged } = await solve({ grid: GRID, shapes });
  expect(converged).toBe(true);
  expect(solution[24 + 33 * 16]).toBeCloseTo(1, 3);
});

test('a floating shape in two parts has one value', async () => {
  const distance = (x, y) => Math.min(disc(0.25, 0.3, 0.12)(x, y), disc(0.75, 0.7, 0.12)(x, y));
  const problem = { grid: GRID, boundary: held((x) => x), shapes: [{ distance, condition: { type: 'floating' } }] };
  const { solution, converged, iterations } = await (await create(problem)).solve(0, { rtol: 1e-10 });
  expect([converged, iterations <= 12]).toEqual([true, true]);
  // By symmetry.
  for (const index of [8 + 33 * 10, 24 + 33 * 22]) expect(solution[index]).toBeCloseTo(0.5, 8);
});

test('inside an insulated disc, the shift balances the flux by true areas', async () => {
  const outside = (x, y) => -disc(0.5, 0.5, 0.4)(x, y);
  const problem = {
    grid: { size: [65, 65] },
    shapes: [{ distance: outside, condition: { type: 'neumann', value: 0.8 } }],
  };
  const { solution, rhsShift, converged } = await solve(problem, 1);
  // u = r² − R²/2, so f − shift = −4.
  expect(converged).toBe(true);
  expect(rhsShift).toBeCloseTo(5, 3);
  expect(solution[32 + 65 * 32]).toBeCloseTo(-0.08, 3);
  const constant = await solve({ ...problem, shapes: [{ distance: outside, condition: { type: 'neumann' } }] }, 7);
  expect([constant.converged, constant.solution.some(Boolean)]).toEqual([true, false]);
});

test.each([0.495, 0.5])(
  'a held side does not reach through the wall of an insulated disc of radius %s',
  async (radius) => {
    const shapes = [{ distance: (x, y) => -disc(0.5, 0.5, radius)(x, y), condition: { type: 'neumann' } }];
    for (const centering of ['node', 'cell']) {
      const { solution } = await solve({ grid: { ...GRID, centering }, reaction: 1, shapes }, 1);
      expect(solution[16 + 33 * 16]).toBeCloseTo(1, 12);
    }
  },
);

test('a shape may cross a periodic side', async () => {
  const at = (cx) => ({
    grid: { size: [32, 33] },
    boundary: { xMin: { type: 'periodic' }, xMax: { type: 'periodic' } },
    shapes: [
      {
        distance: (x, y) => Math.hypot(((x - cx + 1.5) % 1) - 0.5, y - 0.5) - 0.21,
        condition: { type: 'robin', alpha: 1, value: 1 },
      },
    ],
  });
  const [across, within] = [(await solve(at(0.03), 1)).solution, (await solve(at(0.53), 1)).solution];
  expect(
    relativeError(
      across,
      within.map((_, index) => within[index ^ 16]),
    ),
  ).toBeLessThan(1e-10);
});

test('update moves, changes and removes shapes', async () => {
  const solver = await create({ grid: GRID, shapes: [{ distance: disc(0.4, 0.5, 0.2), condition: held(1) }] });
  const moved = disc(0.6, 0.5, 0.2);
  for (const shapes of [
    [{ distance: moved, condition: held(1) }],
    [{ condition: held((x) => x) }],
    [{ condition: { type: 'robin', alpha: 1, value: 1 } }],
    [{ condition: { type: 'robin', alpha: 5, value: 1 } }],
    [{ condition: { type: 'floating', flux: 1 } }],
    [{ condition: { type: 'floating', flux: 2 } }],
    undefined,
  ]) {
    await solver.update({ shapes });
    const fresh = await solve({ grid: GRID, shapes: shapes?.map((shape) => ({ ...shape, distance: moved })) }, 1);
    expect(relativeError((await solver.solve(1)).solution, fresh.solution)).toBeLessThan(1e-12);
  }
});

describe('on a cylindrical grid', () => {
  const grid = { coordinates: 'cylindrical' };
  const rho = (r, z) => Math.hypot(r, z - 0.51);

  test.each(['node', 'cell'])('a smooth solution is of second order up to the axis, on %ss', async (centering) => {
    const exact = (r, z) => Math.exp(-r * r) * Math.sin(2 * z + 1);
    const known = { problem: { grid, boundary: held(exact) }, exact, rhs: (r, z) => (8 - 4 * r * r) * exact(r, z) };
    expect(await orderOf(await cpuContext(), 2, centering, [16, 64], known)).toBeGreaterThan(1.9);
  });

  test.each([
    held(1),
    { type: 'neumann', value: 4 },
    { type: 'robin', alpha: 2, value: 6 },
    { type: 'floating', flux: Math.PI },
  ])('so is a charged sphere, given as %j', async (condition) => {
    const exact = (r, z) => 0.25 / rho(r, z);
    const problem = { grid, boundary: held(exact), shapes: [{ distance: (r, z) => rho(r, z) - 0.25, condition }] };
    for (const centering of ['node', 'cell'])
      expect(await orderOf(await cpuContext(), 2, centering, [32, 128], { problem, exact, rhs: 0 })).toBeGreaterThan(
        1.8,
      );
  });

  test('an insulated ring has its mean removed by volume', async () => {
    const problem = {
      grid: {
        ...grid,
        size: [65, 5],
        domain: [
          [1, 2],
          [0, 1],
        ],
      },
      boundary: { type: 'neumann' },
    };
    // The mean of r is ∫r² / ∫r.
    expect((await solve(problem, (r) => r)).rhsShift).toBeCloseTo(14 / 9, 4);
  });
});
