// The plate's numbers, on the CPU path. plate.gpu.test.js holds the GPU to the same.
import { describe, expect, test } from 'vitest';
import { createPlateSolver, pointLoads } from '../../src/index.js';
import { cpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import { biharmonic, denseDeflection, edgesOf, levy, navier } from './oracles.js';

const plateOf = async (problem, precision = 'f64') =>
  owned(createPlateSolver(await cpuContext(), { rigidity: 1, ...problem }, { precision }));

const deflection = async (problem, load, precision) => (await (await plateOf(problem, precision)).solve(load)).solution;

const rectangle = (size, a, b) => ({
  size,
  domain: [
    [0, a],
    [0, b],
  ],
});

const deviation = (actual, expected) => Math.abs(actual / expected - 1);

describe('the deflection', () => {
  test.each([
    ['f32', 3e-7],
    ['df64', 1e-12],
    ['f64', 1e-12],
  ])('solves the 13-point system in %s, for every mix of edges', async (precision, bound) => {
    for (let mask = 0; mask < 16; mask++) {
      const grid = { size: [3 + ((5 * mask) % 14), 3 + ((7 * mask) % 11)], spacing: [0.1, 0.04 + 0.01 * mask] };
      const edges = edgesOf(mask);
      const q = randomValues(grid.size[0] * grid.size[1], mask).map((value) => value + 0.5);
      const { solution, status } = await (await plateOf({ grid, edges }, precision)).solve(q);
      expect(status).toBe('converged');
      expect(relativeError(solution, denseDeflection(grid, edges, q))).toBeLessThan(bound);
    }
  });

  test.each([
    [[150, 131], [1, 1.2], 15],
    [[150, 131], [1, 1.2], 6],
    [[2000, 7], [1, 1], 15],
    [[6, 700], [100, 1], 13],
    [[60, 50], [1, 1e-12], 15],
  ])('is exact after one pass on %j points with spacing %j and edges %i', async (size, spacing, mask) => {
    const [nx, ny] = size;
    const [grid, edges] = [{ size, spacing }, edgesOf(mask)];
    const hill = (i, n) => (i * (n - 1 - i)) ** 2 * (1 + i / n);
    const w = Float64Array.from({ length: nx * ny }, (_, at) => hill(at % nx, nx) * hill(Math.floor(at / nx), ny));
    const plate = await plateOf({ grid, edges });
    const q = biharmonic(grid, edges, w);
    const pass = await plate.solve(q, { rtol: 0, maxIterations: 1 });
    const refined = await plate.solve(q, { rtol: 0, maxIterations: 3 });
    expect(relativeError(pass.solution, refined.solution)).toBeLessThan(1e-12);
    // The load above carries the rounding of a fourth difference.
    expect(relativeError(refined.solution, w)).toBeLessThan(1e-7);
  });

  test("matches Navier's series on a rectangle, moments included", async () => {
    const plate = await plateOf({ grid: rectangle([161, 121], 2, 1), edges: 'simply-supported', rigidity: 3 });
    const { solution } = await plate.solve(3);
    const { xx, yy, xy } = await plate.moments(solution);
    const at = 40 + 161 * 30;
    const exact = navier(2, 1, 0.5, 0.25);
    expect(deviation(solution[at], exact.w)).toBeLessThan(5e-4);
    expect(deviation(xx[at], -3 * (exact.xx + 0.3 * exact.yy))).toBeLessThan(5e-4);
    expect(deviation(yy[at], -3 * (exact.yy + 0.3 * exact.xx))).toBeLessThan(5e-4);
    expect(deviation(xy[at], -3 * 0.7 * exact.xy)).toBeLessThan(1e-3);
    expect(deviation(xy[0], -3 * 0.7 * navier(2, 1, 0, 0).xy)).toBeLessThan(2e-3);
    expect([xx[161 * 60], yy[80]]).toEqual([0, 0]);
  });

  test.each([4, 12])("matches Lévy's series with edges %i", async (mask) => {
    const w = await deflection({ grid: rectangle([181, 241], 1, 1.2), edges: edgesOf(mask) }, 1, 'f32');
    expect(deviation(w[90 + 181 * 120], levy(1, 1.2, 0.5, 0.6, mask === 12))).toBeLessThan(5e-4);
    expect(deviation(w[45 + 181 * 180], levy(1, 1.2, 0.25, 0.9, mask === 12))).toBeLessThan(5e-4);
  });

  test('converges at second order to 1025 points a side', async () => {
    const exact = levy(1, 1, 0.5, 0.5, true);
    const errors = [];
    for (const n of [65, 257, 1025]) {
      const plate = await plateOf({ grid: { size: [n, n] }, edges: edgesOf(12) });
      errors.push((await plate.solve(1, { maxIterations: 1 })).solution[(n * n - 1) / 2] - exact);
    }
    expect(errors[0] / errors[1]).toBeCloseTo(16, 1);
    expect(errors[1] / errors[2]).toBeCloseTo(16, 1);
  });

  test.each([
    ['f32', 1e-6],
    ['df64', 1e-12],
  ])('is reciprocal in %s', async (precision, bound) => {
    const grid = rectangle([90, 61], 1.5, 1);
    const plate = await plateOf({ grid, edges: edgesOf(7) }, precision);
    const [a, b] = [
      pointLoads(grid, [{ x: 0.41, y: 0.33, force: 1 }]),
      pointLoads(grid, [{ x: 0.9, y: 0.71, force: 1 }]),
    ];
    const work = async (load, probe) =>
      (await plate.solve(load)).solution.reduce((sum, w, at) => sum + w * probe[at], 0);
    expect(deviation(await work(a, b), await work(b, a))).toBeLessThan(bound);
  });

  test.each([
    [1e-6, { youngsModulus: 170e9, poissonRatio: 0.22, thickness: 5e-8 }, 100],
    [40, { youngsModulus: 30e9, poissonRatio: 0.5, thickness: 1.5 }, 1e20],
  ])('is as accurate in f32 on a plate %d m wide', async (side, rigidity, pressure) => {
    const D = (rigidity.youngsModulus * rigidity.thickness ** 3) / (12 * (1 - rigidity.poissonRatio ** 2));
    const unit = await deflection({ grid: { size: [33, 40] }, edges: 'clamped' }, 1);
    const w = await deflection({ grid: rectangle([33, 40], side, side), edges: 'clamped', rigidity }, pressure, 'f32');
    const expected = unit.map((value) => (value * pressure * side ** 4) / D);
    expect(relativeError(w, expected)).toBeLessThan(3e-7);
  });
});

describe('moments', () => {
  test("of a clamped square are Timoshenko's, at the centre and on the edge", async () => {
    const plate = await plateOf({ grid: { size: [129, 129] }, edges: 'clamped' });
    const { xx, yy, xy } = await plate.moments((await plate.solve(1)).solution);
    const edge = 129 * 64;
    expect(xx[edge + 64]).toBeCloseTo(0.0229, 4);
    expect(xx[edge]).toBeCloseTo(-0.0513, 4);
    expect(yy[64 + 129 * 128]).toBeCloseTo(-0.0513, 4);
    expect(yy[edge] / xx[edge]).toBeCloseTo(0.3, 12);
    expect(xy[129 * 20]).toBe(0);
  });

  test("use the material's Poisson ratio, and come in the precision's array", async () => {
    const rigidity = { youngsModulus: 9, poissonRatio: 0.5, thickness: 2 };
    const plate = await plateOf({ grid: { size: [5, 5], spacing: [1, 2] }, edges: 'clamped', rigidity }, 'f32');
    const w = Array.from({ length: 25 }, (_, at) => (at % 5) ** 2 + 3 * (at % 5) * 2 * Math.floor(at / 5));
    const { xx, yy, xy } = await plate.moments(w);
    expect(xx).toBeInstanceOf(Float32Array);
    expect([xx[12], yy[12], xy[12]]).toEqual([-16, -8, -12]);
  });

  test('refuse what is no solution, and a destroyed solver', async () => {
    const plate = await plateOf({ grid: { size: [5, 5] }, edges: 'clamped' }, 'f32');
    const result = await plate.solve(1);
    expect((await failureOf(plate.moments(result))).message).toMatch(/solution, as an array/);
    expect((await failureOf(plate.moments(new Float32Array(24)))).message).toMatch(/25 values/);
    expect((await failureOf(plate.moments(new Float32Array(25).fill(NaN, 7)))).message).toMatch(
      /NaN at point \(2, 1\)/,
    );
    expect((await failureOf(plate.moments(new Float32Array(25).fill(1e38, 7, 8)))).message).toMatch(/too large/);
    expect((await failureOf(plate.moments(new Float64Array(25).fill(1e-50, 7, 8)))).message).toMatch(/too small/);
    plate.destroy();
    expect((await failureOf(plate.moments(result.solution))).code).toBe('destroyed');
    expect((await failureOf(plate.solve(1))).code).toBe('destroyed');
  });
});

describe('stopping', () => {
  const square = (n) => ({ grid: { size: [n, n] }, edges: 'clamped' });

  test('lists q − D·∇⁴w in the units of q, and meets a tolerance that the precision allows', async () => {
    const plate = await plateOf({ ...square(33), rigidity: 7e3 }, 'df64');
    const { status, residuals, method } = await plate.solve(5, { rtol: 1e-8 });
    expect([status, method, residuals.length]).toEqual(['converged', 'fft', 2]);
    expect(residuals[0]).toBeCloseTo(5 * 31, 3);
    expect(residuals[1]).toBeLessThan(1e-8 * residuals[0]);
  });

  test('ends an f32 solve with a tolerance at the limit, with the same solution', async () => {
    const plate = await plateOf(square(129), 'f32');
    const { status, solution } = await plate.solve(1, { rtol: 1e-6 });
    expect(status).toBe('precision-limit');
    expect(solution).toEqual((await plate.solve(1)).solution);
  });

  test('keeps its accuracy over many iterations where the f32 residual cannot refine', async () => {
    const problem = { grid: { size: [65537, 3] }, edges: 'simply-supported' };
    const plate = await plateOf(problem, 'f32');
    expect((await plate.solve(1)).status).toBe('converged');
    const { solution, iterations } = await plate.solve(1, { rtol: 0, maxIterations: 6, initial: 1e3 });
    expect(iterations).toBe(6);
    expect(relativeError(solution, await deflection(problem, 1))).toBeLessThan(1e-6);
  });

  test('gives zeros for no load', async () => {
    const { solution, converged } = await (await plateOf(square(9))).solve(0, { initial: 1 });
    expect([converged, solution.some(Boolean)]).toEqual([true, false]);
  });
});

describe('bad input', () => {
  const steel = { youngsModulus: 210e9, poissonRatio: 0.3, thickness: 0.01 };

  test.each([
    [{ rigidity: 0 }, /rigidity must be a number above 0/],
    [{ rigidity: undefined }, /rigidity must be/],
    [{ rigidity: null }, /rigidity must be an object/],
    [{ rigidity: { ...steel, thickness: -1 } }, /rigidity.thickness/],
    [{ rigidity: { ...steel, youngsModulus: NaN } }, /rigidity.youngsModulus/],
    [{ rigidity: { ...steel, poissonRatio: -1 } }, /poissonRatio must be above -1 and at most 0.5/],
    [{ rigidity: { ...steel, poissonRatio: 0.51 } }, /poissonRatio/],
    [{ rigidity: { ...steel, density: 7800 } }, /no option 'density'/],
    [{ rigidity: { ...steel, thickness: 1e-200 } }, /out of range/],
    [{ edges: 'loose' }, /edges is 'loose'. Use one of 'clamped', 'simply-supported', 'free', 'guided'/],
    [{ edges: undefined }, /edges is undefined/],
    [{ edges: { ...edgesOf(0), yMax: 'pinned' } }, /edges.yMax is 'pinned'/],
    [{ edges: { xMin: 'clamped' } }, /edges.xMax is undefined/],
    [{ edges: { ...edgesOf(0), zMin: 'clamped' } }, /no option 'zMin'/],
    [{ grid: { size: [9, 9, 9] } }, /2D grid/],
    [{ grid: { size: [9, 2] } }, /at least 3/],
    [{ boundary: {} }, /no option 'boundary'/],
  ])('is refused: %j', async (change, message) => {
    const error = await failureOf(plateOf({ grid: { size: [9, 9] }, edges: 'clamped', ...change }));
    expect(error.code).toBe('invalid-input');
    expect(error.message).toMatch(message);
  });

  test('includes cell grids, updates, unknown options and sizes beyond the limit', async () => {
    const problem = { grid: { size: [9, 9] }, edges: 'clamped', rigidity: 1 };
    const codeOf = async (action) => (await failureOf(action)).code;
    expect(await codeOf(plateOf({ ...problem, grid: { size: [9, 9], centering: 'cell' } }))).toBe('unsupported');
    expect(await codeOf((await plateOf(problem)).update({ reaction: 1 }))).toBe('invalid-input');
    expect(await codeOf(createPlateSolver(await cpuContext(), problem, { omega: 1 }))).toBe('invalid-input');
    const tooLarge = await failureOf(plateOf({ ...problem, grid: { size: [1e5, 1e5] } }));
    expect(tooLarge.code).toBe('out-of-memory');
    expect(tooLarge.message).toMatch(/largest size/);
  });
});
