import { createNonlinearSolver, createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { failureOf, relativeError } from '../support/numbers.js';
import { bratu, bump, cubic, sinh, square } from './terms.js';
import { manufacture } from './truth.js';

const context = await cpuContext();
const grid = square(9);
const BRATU = { grid, nonlinear: bratu(6) };
const solverOf = (problem, precision) => owned(createNonlinearSolver(context, problem, { precision }));

test('a tolerance is on the residual of what is returned, as a share of that at zero', async () => {
  const solver = await solverOf(BRATU);
  const seen = [];
  const loose = await solver.solve(0, { rtol: 1e-3, onProgress: (progress) => seen.push(progress.iteration) });
  expect(loose).toMatchObject({ status: 'converged', iterations: 3 });
  expect(seen).toEqual([1, 2, 3]);
  expect(loose.residuals[0]).toBeCloseTo(6 * 7, 12);
  const { rhs } = manufacture(BRATU, (x, y) => loose.solution[8 * x + 72 * y]);
  expect(loose.residuals[3]).toBeCloseTo(Math.hypot(...rhs), 10);
  expect((await solver.solve(0, { initial: loose.solution, rtol: 1e-3 })).iterations).toBe(0);
  expect((await solver.solve(0, { atol: 42.1 })).iterations).toBe(0);

  const tight = await solver.solve(0, { rtol: 1e-12 });
  expect(tight.status).toBe('precision-limit');
  expect(tight.errorEstimate).toBeLessThan(1e-7);
  expect((await (await solverOf(BRATU, 'df64')).solve(0, { rtol: 1e-12 })).status).toBe('converged');
  expect(await solver.solve(0, { rtol: 0, maxIterations: 12 })).toMatchObject({
    status: 'max-iterations',
    iterations: 12,
  });
});

test('a guess that is the solution takes one step, and is left as it was', async () => {
  const solver = await solverOf(BRATU);
  const { solution } = await solver.solve(0);
  const initial = solution.slice();
  const solving = solver.solve(0, { initial });
  expect(initial).toEqual(solution);
  initial.fill(NaN);
  const again = await solving;
  expect(again).toMatchObject({ converged: true, iterations: 1 });
  expect(relativeError(again.solution, solution)).toBeLessThan(1e-7);
});

test('verify measures against the branch that was found', async () => {
  const solver = await solverOf(BRATU);
  const { verification, errorEstimate, solution } = await solver.solve(0, { initial: bump(2.5), verify: true });
  expect(solution[40]).toBeGreaterThan(2);
  expect(verification.ok && verification.error > 0 && verification.error <= errorEstimate).toBe(true);
  expect((await solver.solve(0, { maxIterations: 1, verify: true })).verification.error).toBeGreaterThan(0.1);
});

test('updates take their turn among solves, and a refused one changes nothing', async () => {
  const solver = await solverOf({ grid, nonlinear: cubic() }, 'f64');
  const changes = [
    { boundary: { type: 'dirichlet', value: (x) => 3 * x } },
    { coefficient: (x) => 1 + x, nonlinear: sinh(9) },
    { solid: (x, y) => Math.hypot(x - 0.5, y - 0.5) < 0.2 },
  ];
  let problem = { grid, nonlinear: cubic() };
  const rounds = changes.map(async (change) => {
    const { rhs, solution } = manufacture((problem = { ...problem, ...change }), bump(2));
    const calls = [
      solver.update(change),
      failureOf(solver.update({ nonlinear: bratu(1), reaction: -1 })),
      solver.solve(rhs),
    ];
    expect(relativeError((await Promise.all(calls))[2].solution, solution)).toBeLessThan(1e-13);
  });
  await Promise.all(rounds);
});

test('the term is called at unknowns alone, and a linear one is a reaction', async () => {
  const problem = { grid, fixed: { where: (x) => x === 0.5, value: 2 }, solid: (x, y) => y === 0.25 };
  const at = (value) => (u, x, y, z) =>
    [0, 0.5, 1].includes(x) || [0, 0.25, 1].includes(y) || z !== 0 ? undefined : value(u, x);
  const nonlinear = { value: at((u, x) => 9 * x * u), derivative: at((u, x) => 9 * x) };
  const linear = await owned(
    createPoissonSolver(context, { ...problem, reaction: (x) => 9 * x }, { precision: 'f64' }),
  );
  const result = await (await solverOf({ ...problem, nonlinear }, 'f64')).solve(5);
  expect(relativeError(result.solution, (await linear.solve(5)).solution)).toBeLessThan(1e-13);
});

test.each([
  [
    { value: (u, x, y) => (x === 0.25 && y === 0.5 ? NaN : u) },
    /value is NaN at point \(2, 4\).*u = 0, x = 0.25, y = 0.5.*initial/,
  ],
  [{ value: Math.log }, /value is -Infinity at point \(1, 1\)/],
  [{ derivative: () => {} }, /derivative is undefined at point \(1, 1\)/],
  [{ value: async (u) => u }, /value is a promise/],
  [{ value: (u) => (u > 0.5 ? [u] : u) }, /value is an array of length 1 at point .*u = 0\.[5-9]/],
  [{ value: (u) => (u > 0.5 ? NaN : u) }, /value is NaN at point \(4, 4\).*u = 0\.5.*steps lead there/],
  [{ derivative: (u) => (u > 0.5 ? NaN : 1) }, /derivative is NaN at point \(4, 4\).*u = 0\.5/],
])('a term that gives no number is located: %#', async (part, message) => {
  const solver = await solverOf({ grid, nonlinear: { value: (u) => u, derivative: () => 1, ...part } });
  expect(await failureOf(solver.solve(10))).toMatchObject({
    code: 'invalid-input',
    message: expect.stringMatching(message),
  });
});

test('a term that throws, and an abort, leave the solver as it was', async () => {
  let callsLeft = Infinity;
  const reason = new Error('mine');
  const value = (u) => {
    if (callsLeft-- === 0) throw reason;
    return -6 * Math.exp(u);
  };
  const solver = await solverOf({ grid, nonlinear: { ...bratu(6), value } });
  const first = await solver.solve(0);
  callsLeft = 120;
  expect(await failureOf(solver.solve(0))).toBe(reason);
  const controller = new AbortController();
  expect(
    await failureOf(solver.solve(0, { signal: controller.signal, onProgress: () => controller.abort(reason) })),
  ).toBe(reason);
  expect(await solver.solve(0)).toEqual(first);
});

test('destroy ends a solve at any step, and frees everything', async () => {
  const before = context.stats().liveBytes;
  const solver = await createNonlinearSolver(context, { grid, nonlinear: sinh(1) });
  const solving = solver.solve(1e9, { onProgress: () => queueMicrotask(() => solver[Symbol.dispose]()) });
  for (const call of [solving, solver.update({})]) expect((await failureOf(call)).code).toBe('destroyed');
  expect((await failureOf(solver.solve(1))).code).toBe('destroyed');
  await new Promise((resolve) => setTimeout(resolve));
  expect(context.stats().liveBytes).toBe(before);
});

test.each([
  [() => createNonlinearSolver(context), /problem must be an object/],
  [() => createNonlinearSolver(context, { grid }), /nonlinear must be an object with any of 'value', 'derivative'/],
  [() => createNonlinearSolver(context, { grid, nonlinear: { value: Math.sin } }), /derivative must be a function/],
  [() => createNonlinearSolver(context, { ...BRATU, reactoin: 1 }), /no option 'reactoin'/],
  [() => createNonlinearSolver(context, BRATU, { rtol: 1 }), /belongs in the options of solve/],
  [() => createNonlinearSolver(context, BRATU, { method: 'cg' }), /chooses its own method/],
  [(solver) => solver.solve([1, 2]), /rhs has length 2/],
  [(solver) => solver.solve(0, { initial: () => NaN }), /initial is NaN/],
  [(solver) => solver.update({ nonlinear: undefined }), /nonlinear must be an object/],
  [(solver) => solver.update({ grid }), /cannot change the grid/],
  [(solver) => solver.update({ boundary: { type: 'open' } }), /open/],
  [(solver) => solver.encode(), /cannot be encoded, since each Newton step calls/],
  [(solver) => solver.update({ nonlinear: bratu(0) }).then(() => solver.solve(-1e50)), /1e49, too large for f32/],
])('bad input is refused: %#', async (call, message) => {
  const solver = await solverOf(BRATU);
  expect((await failureOf(() => call(solver))).message).toMatch(message);
});
