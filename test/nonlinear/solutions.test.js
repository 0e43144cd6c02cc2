import { createNonlinearSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { randomProblem } from '../discretisation/random-problems.js';
import { cpuContext, owned } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { bratu, bump, centreOf, cubic, SEALED, sinh, square } from './terms.js';
import { bisect, manufacture, marchBratu } from './truth.js';

const context = await cpuContext();
const solverOf = (problem, precision) => owned(createNonlinearSolver(context, problem, { precision }));
const solve = async (problem, rhs, options, precision) => (await solverOf(problem, precision)).solve(rhs, options);
/** What the rounding of a manufactured source may move its solution by. */
const MANUFACTURE = 1e-12;

function expectSolved(result, truth, slack = MANUFACTURE) {
  expect(result.status).toBe('converged');
  expect(relativeError(result.solution, truth)).toBeLessThanOrEqual(result.errorEstimate + slack);
}

test("Bratu's problem has its known centre and fold at h = 1/32", async () => {
  const solver = await solverOf({ grid: square(33), nonlinear: bratu(6) }, 'f64');
  const result = await solver.solve(0);
  expect(result).toMatchObject({ status: 'converged', method: 'newton', preconditioner: 'multigrid' });
  expect(centreOf(result)).toBeCloseTo(0.79694986, 8);
  expect(result.iterations).toBeLessThanOrEqual(6);

  await solver.update({ nonlinear: bratu(6.8066527) });
  const below = await solver.solve(0, { initial: result.solution });
  expect(centreOf(below)).toBeCloseTo(1.39096, 3);
  expect(below.errorEstimate).toBeLessThan(1e-10);
  await solver.update({ nonlinear: bratu(6.8066528) });
  expect(await solver.solve(0, { initial: below.solution })).toMatchObject({
    converged: false,
    errorEstimate: Infinity,
  });
});

test.each([7, 50])('at λ = %d there is no solution, and that is soon said', async (lambda) => {
  const result = await solve({ grid: square(17), nonlinear: bratu(lambda) }, 0);
  expect(result).toMatchObject({ converged: false, status: 'breakdown', errorEstimate: Infinity });
  expect(result.iterations).toBeLessThanOrEqual(10);
  expect(result.solution.every(Number.isFinite)).toBe(true);
});

test('on both branches, up to the fold and at every step, the estimate covers the error', async () => {
  const n = 21;
  const lambdaOf = (centre) => bisect((lambda) => marchBratu(n, lambda, centre)[0] > 0, 0, 4);
  const top = bisect((centre) => lambdaOf(centre + 1e-6) > lambdaOf(centre - 1e-6), 1, 1.5);
  const solver = await solverOf({ grid: { size: [n] }, nonlinear: bratu(1) });
  for (const offset of [-0.5, -1e-2, -1e-4, 1e-4, 1e-2, 2]) {
    const lambda = lambdaOf(top + offset);
    const truth = marchBratu(n, lambda, top + offset);
    const initial = offset < 0 ? 0 : truth.map((u) => 1.1 * u);
    await solver.update({ nonlinear: bratu(lambda) });
    const result = await solver.solve(0, { initial });
    expectSolved(result, truth, 0);
    for (let maxIterations = 0; maxIterations < result.iterations; maxIterations++) {
      const early = await solver.solve(0, { initial, maxIterations });
      expect(early).toMatchObject({ status: 'max-iterations', iterations: maxIterations });
      expect(relativeError(early.solution, truth)).toBeLessThanOrEqual(early.errorEstimate);
    }
  }
  await solver.update({ nonlinear: bratu(lambdaOf(top) * (1 + 1e-11)) });
  expect((await solver.solve(0)).converged).toBe(false);
});

test('any grid problem is solved to its estimate, with sides, masks and sealed pockets', async () => {
  const terms = [
    cubic(),
    sinh(3),
    {
      value: (u, x, y, z) => (2 + x - z) ** 2 * Math.exp(u + y),
      derivative: (u, x, y, z) => (2 + x - z) ** 2 * Math.exp(u + y),
    },
  ];
  for (let seed = 0; seed < 54; seed++) {
    const problem = { ...randomProblem(seed).problem, nonlinear: terms[Math.floor(seed / 3) % 3] };
    const { rhs, solution } = manufacture(problem, (x, y, z) => 1.5 + Math.sin(3 * x + y) * Math.cos(2 * z));
    expectSolved(await solve(problem, rhs, {}, ['f32', 'df64', 'f64'][Math.floor(seed / 9) % 3]), solution);
  }
});

test('an indefinite Jacobian is no obstacle', async () => {
  const problem = { grid: square(27), nonlinear: cubic(100) };
  const { rhs, solution } = manufacture(problem, (x, y) => 0.3 * Math.sin(5 * x) * y);
  expectSolved(await solve(problem, rhs, {}, 'f64'), solution);
});

test('with f = 0, the guess decides between u = 0 and a pattern', async () => {
  const problem = { grid: square(13), nonlinear: cubic(100) };
  const solver = await solverOf(problem, 'f64');
  const pattern = await solver.solve(0, { initial: bump(10) });
  expect(pattern.converged && centreOf(pattern) > 9).toBe(true);
  const { rhs } = manufacture(problem, (x, y) => pattern.solution[Math.round(12 * x) + 13 * Math.round(12 * y)]);
  expect(Math.max(...rhs.map(Math.abs))).toBeLessThan(1e-10);
  for (const initial of [0, bump(0.1)]) expectSolved(await solver.solve(0, { initial }), new Float64Array(169), 0);
  for (const seed of [1, 2, 3]) {
    expect((await solver.solve(0, { initial: randomValues(169, seed).map((u) => 10 * u) })).status).toBe('converged');
  }
});

test.each([
  ['u³ from 0, where the Jacobian is singular', cubic(), 8, 0, 2],
  ['the same with a tiny source', cubic(), -1e-12, 0, -1e-4],
  ['the same with a huge one', cubic(), 1e30, 0, 1e10],
  ['u³ = 0', cubic(), 0, 1, 0],
  ['a triple root', { value: (u) => (u - 1) ** 3, derivative: (u) => 3 * (u - 1) ** 2 }, 0, 0, 1],
  ['a weak term', sinh(1e-14), 1e-14, 0, Math.asinh(1)],
  ['a step into overflow', sinh(1), 1e12, 0, Math.asinh(1e12)],
  ['a guess far up an exponential', sinh(1), 1, 100, Math.asinh(1)],
  ['a step below a logarithm', { value: Math.log, derivative: (u) => 1 / u }, -9, 1, Math.exp(-9)],
  ['a step below a root', { value: Math.sqrt, derivative: (u) => 0.5 / Math.sqrt(u) }, 0.01, 1, 1e-4],
  ['a term that levels off', { value: Math.atan, derivative: (u) => 1 / (1 + u * u) }, 0.5, 30, Math.tan(0.5)],
  ['a false minimum on the way', cubic(2), -2, 0, -1.7692923542386314],
])('in a sealed box: %s', async (_, nonlinear, rhs, initial, level) => {
  const result = await solve({ grid: square(7), boundary: SEALED, nonlinear }, rhs, { initial });
  expectSolved(result, new Float64Array(49).fill(level), 0);
});

test('sources that cancel in a sealed box leave the level to u³', async () => {
  const problem = { grid: square(15), boundary: SEALED, nonlinear: cubic() };
  const { rhs, solution } = manufacture(problem, (x) => Math.cos(Math.PI * x));
  expectSolved(await solve(problem, rhs), solution);
});

test.each([
  ['u² + 1', { value: (u) => u * u + 1, derivative: (u) => 2 * u }],
  ['2 + sin u', { value: (u) => 2 + Math.sin(u), derivative: Math.cos }],
  ['eᵘ', bratu(-1)],
  ['1', { value: () => 1, derivative: () => 0 }],
])('%s has no root, and none is claimed', async (_, nonlinear) => {
  const result = await solve({ grid: square(5), boundary: SEALED, nonlinear }, 0, { initial: 3 });
  expect(result).toMatchObject({ converged: false, errorEstimate: Infinity });
  expect(result.iterations).toBeLessThanOrEqual(30);
});

test.each([0, -1, 0.5, 3, 100, 1e9, 1e20])(
  'a derivative that is %d times the true one deceives no estimate',
  async (factor) => {
    const right = { grid: square(9), nonlinear: sinh(50) };
    const { rhs, solution } = manufacture(right, bump(2));
    const solver = await solverOf({ ...right, nonlinear: { ...sinh(50), derivative: sinh(50 * factor).derivative } });
    for (const initial of [0, bump(2.001)]) {
      const result = await solver.solve(rhs, { initial });
      expect(relativeError(result.solution, solution)).toBeLessThanOrEqual(result.errorEstimate);
      expect(result.converged).toBe(result.errorEstimate <= 1e-5 && result.status !== 'max-iterations');
    }
  },
);

test('a contrast that defeats the structured cycle takes the algebraic one', async () => {
  const coefficient = (x, y) => ((Math.floor(16 * x) + Math.floor(16 * y)) % 2 ? 1e8 : 1);
  const problem = { grid: { ...square(48), centering: 'cell' }, coefficient, nonlinear: sinh(1e4) };
  const result = await solve({ ...problem, boundary: { type: 'dirichlet', value: 4 } }, 1e4 * Math.sinh(4));
  expect(result.preconditioner).toBe('amg');
  expectSolved(result, new Float64Array(48 * 48).fill(4));
});

test('a stiff penalty, whose kink bars every short step, holds a membrane below a ceiling', async () => {
  const nonlinear = { value: (u) => 1e8 * Math.max(0, u - 0.03), derivative: (u) => (u > 0.03 ? 1e8 : 0) };
  const problem = { grid: square(21), nonlinear };
  const { solution, status } = await solve(problem, 1, {}, 'f64');
  expect(status).toBe('converged');
  const { rhs } = manufacture(problem, (x, y) => solution[Math.round(20 * x) + 21 * Math.round(20 * y)]);
  expect(rhs.filter((f) => Math.abs(f - 1) < 1e-8)).toHaveLength(19 * 19);
});
