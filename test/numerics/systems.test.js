import { levenbergMarquardt, levenbergMarquardtAsync, newton } from 'gridsolve/numerics';
import { describe, expect, test } from 'vitest';
import { expectNear } from './close.js';
import { madeSingular, PROBLEMS, ROSENBROCK, SCALES } from './singular-problems.js';

const pyramid = ([a, h]) => [
  a - 2.8,
  Math.SQRT2 * a - 4,
  h - 4.5,
  Math.hypot(a / Math.SQRT2, h) - 5,
  Math.hypot(a / 2, h) - 4.7,
];

test("Newton's iterates are those of Richter and Wick, Example 7.45", () => {
  const f = ([x, y]) => [1 - x * x - y * y, (x - 2 * y) / (0.5 + y)];
  const iterates = [1, 2, 3, 4].flatMap((maxIterations) => newton(f, [1, 1], { maxIterations }).x);
  expectNear(iterates, [1.14286, 0.357143, 0.92659, 0.442063, 0.894935, 0.447349, 0.894427, 0.447214], 5e-6);
  const result = newton(f, [1, 1]);
  expect(result.status).toBe('converged');
  expectNear(result.x, [2 / Math.sqrt(5), 1 / Math.sqrt(5)], 1e-15);
});

test('with more equations it is Gauss-Newton: Schwarz and Köckler, Example 6.7', () => {
  const { x, residual } = newton(pyramid, [2.8, 4.5], { maxIterations: 2 });
  expectNear([...x, residual], [2.8228, 4.52009, 0.07546], 5e-6);
});

describe.each(PROBLEMS)('Levenberg-Marquardt on $name, made singular', (problem) => {
  test.each(SCALES)('takes the published evaluations from %i·x0', (s) => {
    const { f, jacobian } = madeSingular(problem);
    const tolerance = s < 0 ? 1e-4 : 1e-5;
    const result = levenbergMarquardt(
      f,
      problem.x0.map((value) => s * value),
      { jacobian, mu: 1e-4, tolerance },
    );
    const [values, rows] = [f(result.x), jacobian(result.x)];
    const gradient = result.x.map((_, j) => values.reduce((sum, value, i) => sum + value * rows[i][j], 0));
    expect(Math.hypot(...gradient)).toBeLessThanOrEqual(tolerance);
    expect(result.status).toBe('converged');
    expectNear(result.evaluations, problem.counts[SCALES.indexOf(s)], problem.name === 'Brown' && s === 100 ? 2 : 0);
  });
});

test("its memory saves evaluations on Rosenbrock's function", () => {
  const { f, x0, jacobian } = ROSENBROCK;
  expect(levenbergMarquardt(f, x0, { jacobian })).toMatchObject({ evaluations: 11, jacobians: 9 });
  expect(levenbergMarquardt(f, x0, { jacobian, memory: 0 })).toMatchObject({ evaluations: 27, jacobians: 19 });
});

test('its asynchronous twin takes the same steps, and can be aborted', async () => {
  const { f, x0, jacobian } = ROSENBROCK;
  const later = (callback) => async (x) => callback(x);
  expect(await levenbergMarquardtAsync(later(f), x0, { jacobian: later(jacobian) })).toEqual(
    levenbergMarquardt(f, x0, { jacobian }),
  );
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('enough'));
  await expect(levenbergMarquardtAsync(later(f), x0, { signal: controller.signal, onProgress })).rejects.toThrow(
    'enough',
  );
  expect(() => levenbergMarquardt(later(f), x0)).toThrow(/promise/);
});

describe.each([newton, levenbergMarquardt])('$name', (solve) => {
  test('fits, by differences', () => {
    const result = solve(pyramid, [1, 1]);
    expect(result.converged).toBe(true);
    expectNear(result.x, [2.8228, 4.52009], 2e-5);
  });

  test('takes a DenseMatrix, and leaves its arguments alone', () => {
    const x0 = Float64Array.of(-1.2, 1);
    const jacobian = (x) => ({ rows: 2, columns: 2, values: ROSENBROCK.jacobian(x).flat() });
    const shared = [];
    const f = (x) => (shared.splice(0, 2, ...ROSENBROCK.f(x)), x.fill(NaN), shared);
    expectNear(solve(f, x0, { jacobian }).x, [1, 1], 1e-5);
    expect([...x0]).toEqual([-1.2, 1]);
  });

  test('solves with a singular Jacobian, and with fewer equations than unknowns', () => {
    for (const f of [
      ([x, y]) => [x + y - 2, 2 * x + 2 * y - 4],
      ([x, y]) => [x * x + y * y - 2],
      ([x, y]) => [(x - 1) ** 2, y - 1],
    ]) {
      const result = solve(f, [3, 3], { tolerance: 1e-10 });
      expect(result.converged).toBe(true);
      expectNear(result.x, [1, 1], 1e-3);
    }
  });

  test.each([
    ['x² + 1', ([x]) => [x * x + 1], [3]],
    ['x² + 1, from its minimum', ([x]) => [x * x + 1], [0]],
    ['contradicting equations', ([x, y]) => [x + y, x + y - 1], [3, 1]],
    ['exp(x), which only nears 0', ([x]) => [Math.exp(x) + 1], [0]],
  ])('finds no root of %s', (_, f, x0) => {
    expect(solve(f, x0)).toMatchObject({ converged: false, status: 'local-minimum' });
  });

  test('is not stopped by small units', () => {
    const result = solve(([x]) => [1e-4 * (x - 100)], [0]);
    expect(result.converged).toBe(true);
    expect(result.x[0]).toBeGreaterThan(49);
  });

  test('shortens a step into NaN', () => expectNear(solve(([x]) => [Math.log(x)], [30]).x, 1, 1e-5));

  test('says where a callback went wrong', () => {
    expect(() => solve(([x]) => [1, Math.sqrt(x)], [-1])).toThrow('NaN in entry 1 at x0 = (-1)');
    expect(() => solve(([x]) => (x === 2 ? [x, x] : [x]), [2])).toThrow(/array of 2 numbers.*length 1 at x = /);
    expect(() => solve(([x]) => [x], [2], { jacobian: () => [[1], [1]] })).toThrow('1 rows of 1');
    expect(() => solve(([x]) => [x], [2], { jacobian: () => [[NaN]] })).toThrow('row 0 and column 0');
    expect(() => solve(([x]) => [x === 2 ? 1 : NaN], [2], { jacobian: () => [[1]] })).toThrow('however short');
    expect(() => solve(([x]) => [x], [2], { rtol: 1 })).toThrow("no option 'rtol'");
  });
});

test("Newton's method does not mind the units of equations or unknowns", () => {
  const { x, converged } = newton(([a, b]) => [1e20 * (a * a - 4e-24), 1e-20 * (b - 3e12 - 1e24 * a)], [1e-12, 1e12]);
  expect(converged).toBe(true);
  expectNear([x[0] * 1e12, x[1] / 1e12], [2, 5], 1e-13);
});

test("Newton's short step is no root beside a pole, or with a Jacobian that is far too large", () => {
  const jacobian = ([x]) => [[Math.cos(x) ** -2]];
  expect(newton(([x]) => [Math.tan(x) - 1], [Math.PI / 2], { jacobian }).status).toBe('breakdown');
  expect(newton(([x]) => [x - 2], [1], { jacobian: () => [[1e14]] }).status).toBe('breakdown');
});

test("with unknowns to spare, Newton's method goes to the nearest root", () => {
  expectNear(newton(([x, y]) => [x * x + y * y - 1], [4, 3]).x, [0.8, 0.6], 1e-7);
});
