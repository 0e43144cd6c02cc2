import {
  assemble,
  createHeatStepper,
  createNonlinearSolver,
  createPoissonSolver,
  createWaveStepper,
  findModes,
} from 'gridsolve';
import { describe, expect, test } from 'vitest';
import { cpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import { boundary, cornerSource, exactSolver, pointsOf, solveExactly } from './open-space.js';

const EULER = 0.5772156649015329;
const placeOf = ([nx, ny], at) => [at % nx, Math.floor(at / nx) % ny, Math.floor(at / (nx * ny))];
/** ∫ from 0 to 1, by Simpson's rule. */
function integral(f, steps = 400) {
  let sum = f(0) + f(1);
  for (let n = 1; n < steps; n++) sum += (n % 2 ? 4 : 2) * f(n / steps);
  return sum / (3 * steps);
}

describe("the lattice's Green's function", () => {
  test.each([[[3, 3]], [[8, 9]], [[65, 47]]])('has its known values in a square lattice of %j', async (size) => {
    const g = await solveExactly({ grid: { size, spacing: 1 } }, cornerSource(size));
    let diagonal = (EULER + 1.5 * Math.LN2) / (2 * Math.PI);
    expect(g[1]).toBeCloseTo(diagonal - 1 / 4, 13);
    for (let n = 0; n < Math.min(...size); diagonal -= 1 / (Math.PI * (2 * ++n - 1))) {
      expect(g[n * (size[0] + 1)]).toBeCloseTo(diagonal, 13);
    }
  });

  test.each([[[3, 3, 3]], [[20, 17, 6]]])(
    "is Watson's integral at the source in a cubic lattice of %j",
    async (size) => {
      const [g] = await solveExactly({ grid: { size, spacing: 1 } }, cornerSource(size));
      expect(g).toBeCloseTo(1.516386059151978 / 6, 14);
    },
  );

  test.each([0, 1e-7, 3, 1e6])(
    'with reaction %d, gives an answer that does not depend on the box',
    async (reaction) => {
      for (const size of [
        [13, 6],
        [4, 7, 5],
      ]) {
        const problem = (size) => ({ grid: { size, spacing: [0.1, 0.7, 0.03].slice(0, size.length) }, reaction });
        const larger = size.map((n) => n + 5);
        const f = randomValues(pointsOf(size));
        const within = (at) =>
          placeOf(size, at).reduceRight((sum, i, axis) => sum * (larger[axis] ?? 0) + i + 2 * (axis in size), 0);
        const padded = new Float64Array(pointsOf(larger));
        f.forEach((value, at) => (padded[within(at)] = value));
        const { solution, residuals } = await (await exactSolver(problem(larger))).solve(padded);
        expect(residuals[1] / residuals[0]).toBeLessThan(1e-12);
        expect(
          relativeError(
            await solveExactly(problem(size), f),
            f.map((_, at) => solution[within(at)]),
          ),
        ).toBeLessThan(1e-13);
      }
    },
  );
});

describe.each(['node', 'cell'])('a Gaussian on a %s grid', (centering) => {
  const [width, k] = [0.4, 2.5];
  const CENTRE = [0.3, -0.2, 0.1];
  const DOMAIN = [
    [-2, 3],
    [-2, 2],
    [-1.7, 2],
  ];
  // With q = r² / width², from the series of erf and of the exponential integral.
  const POTENTIALS = {
    2: (q) => (EULER - 2 * Math.log(width) - integral((t) => (t ? -Math.expm1(-q * t) / t : q))) / (4 * Math.PI * k),
    3: (q) => integral((t) => Math.exp(-q * t * t), 40) / (2 * Math.PI ** 1.5 * width * k),
  };

  test.each([[[40, 45]], [[20, 18, 16]]])('is of second order from %j', async (coarse) => {
    const domain = DOMAIN.slice(0, coarse.length);
    const errors = [];
    for (const steps of [coarse, coarse.map((n) => 2 * n)]) {
      const size = steps.map((n) => n + (centering === 'node'));
      const q = Float64Array.from({ length: pointsOf(size) }, (_, at) => {
        const place = placeOf(size, at).map((i, axis) => (i + (centering === 'cell') / 2) / steps[axis]);
        return domain.reduce(
          (sum, [low, high], axis) => sum + ((low + (high - low) * place[axis] - CENTRE[axis]) / width) ** 2,
          0,
        );
      });
      const f = q.map((q) => Math.exp(-q) / (Math.sqrt(Math.PI) * width) ** size.length);
      const u = await solveExactly({ grid: { size, domain, centering }, coefficient: k }, f);
      errors.push(relativeError(u, q.map(POTENTIALS[size.length])));
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.9);
    expect(errors[1]).toBeLessThan(0.01);
  });
});

test("a screened point source gives Yukawa's potential", async () => {
  const size = [41, 3, 3];
  const g = await solveExactly({ grid: { size, spacing: 0.1 }, coefficient: 2, reaction: 0.5 }, cornerSource(size));
  expect(g[40] / 0.1 ** 3 / (Math.exp(-2) / (4 * Math.PI * 2 * 4))).toBeCloseTo(1, 2);
});

test.each([
  ['node', [41, 33]],
  ['cell', [40, 32]],
  ['node', [17, 21, 19]],
  ['cell', [16, 20, 18]],
])('the quantities obey Gauss on a %s grid of %j', async (centering, size) => {
  const grid = { size, centering, domain: size.map(() => [-1, 1]) };
  const sides = ['xMin', 'xMax', 'yMin', 'yMax', 'zMin', 'zMax'].slice(0, 2 * size.length);
  const k = 3;
  const solver = await exactSolver({ grid, coefficient: k });
  const fluxes = (u, f) => Promise.all(sides.map((side) => solver.flux(u, side, f)));

  const rough = randomValues(pointsOf(size)).map((value) => 1 + value);
  const total = (await fluxes((await solver.solve(rough)).solution, rough)).reduce((a, b) => a + b);
  expect(-total / (await solver.integrate(rough))).toBeCloseTo(1, 12);

  // From outside, a round source is a point.
  const { solution } = await solver.solve((x, y, z) => Math.exp(-25 * (x * x + y * y + z * z)));
  const charge = (Math.PI / 25) ** (size.length / 2);
  for (const flux of await fluxes(solution)) expect((-flux * sides.length) / charge).toBeCloseTo(1, 2);
  const corner = size.map(() => 1);
  const r = Math.hypot(...corner);
  const potential = size.length === 2 ? -Math.log(r) / (2 * Math.PI * k) : 1 / (4 * Math.PI * k * r);
  expect((await solver.sample(solution, [corner]))[0] / (charge * potential)).toBeCloseTo(1, 2);
  const last = size.map((n) => (centering === 'cell' ? 1 - 1 / n : 1));
  const slope = (-charge * last[0]) / (2 * (size.length - 1) * Math.PI * k * Math.hypot(...last) ** size.length);
  expect((await solver.gradient(solution)).x.at(-1) / slope).toBeCloseTo(1, 1);
});

test('the status is honest', async () => {
  const problem = { grid: { size: [65, 65] }, boundary };
  const solver = await owned(createPoissonSolver(await cpuContext(), problem));
  // The closed box's solution leaves no residual at the inner points.
  const closed = await solveExactly({ ...problem, boundary: undefined }, 1);
  const guessed = await solver.solve(1, { initial: closed, rtol: 1e-2 });
  expect(guessed.converged).toBe(true);
  expect(relativeError(guessed.solution, await solveExactly(problem, 1))).toBeLessThan(1e-6);
  expect((await solver.solve(1, { rtol: 1e-10 })).status).toBe('precision-limit');
  expect(await solver.solve(1, { maxIterations: 0 })).toMatchObject({ converged: false, errorEstimate: Infinity });
  expect(await solver.solve(0)).toMatchObject({ converged: true, errorEstimate: 0 });
  const chequers = (x, y) => 1.1 * Math.cos(64 * Math.PI * (x + y));
  const cancelled = await solver.solve(chequers);
  expect(relativeError(cancelled.solution, await solveExactly(problem, chequers))).toBeLessThan(
    cancelled.errorEstimate,
  );
});

test('update opens a box, changes it and closes it, and a refused one changes nothing', async () => {
  const grid = { size: [9, 10] };
  const solver = await exactSolver({ grid, boundary: undefined });
  const closed = (await solver.solve(1)).solution;
  await solver.update({ boundary: { default: boundary } });
  await solver.update({ coefficient: 4 });
  expect((await failureOf(solver.update({ solid: 0 }))).code).toBe('unsupported');
  expect(relativeError((await solver.solve(4)).solution, await solveExactly({ grid }, 1))).toBeLessThan(1e-14);
  await solver.update({ boundary: undefined });
  expect(relativeError((await solver.solve(4)).solution, closed)).toBeLessThan(1e-14);
});

describe('refusals', () => {
  const problem = { grid: { size: [9, 9] }, boundary };

  test.each([
    ['xMax is not open', { boundary: { xMin: boundary } }],
    ['takes no value', { boundary: { type: 'open', value: 1 } }],
    ['a varying coefficient', { coefficient: (x) => 1 + x }],
    ['a varying reaction', { reaction: (x) => x }],
    ['fixed points', { fixed: { where: (x) => x > 0.5 } }],
    ['solid points', { solid: (x) => x > 0.5 }],
    ['cannot go with shapes', { shapes: [{ distance: (x) => x - 0.3, condition: { type: 'dirichlet' } }] }],
    ['cannot go with cylindrical', { grid: { size: [9, 9], coordinates: 'cylindrical' } }],
    ['a grid of size [9]', { grid: { size: [9] } }],
    ['a grid of size [9,2]', { grid: { size: [9, 2], centering: 'cell' } }],
    ["with method 'cg'", {}, { method: 'cg' }],
    ['with multigrid', {}, { multigrid: {} }],
  ])('%s', async (cause, changes, options) => {
    const creating = createPoissonSolver(await cpuContext(), { ...problem, ...changes }, options);
    expect((await failureOf(creating)).message).toContain(cause);
  });

  test('whatever needs the operator itself', async () => {
    const context = await cpuContext();
    const stepper = await owned(createHeatStepper(context, { grid: problem.grid }, { dt: 1 }));
    for (const call of [
      () => assemble(problem, 1),
      () => createNonlinearSolver(context, { ...problem, nonlinear: { value: Math.sinh, derivative: Math.cosh } }),
      () => findModes(context, problem, { count: 1 }),
      () => createWaveStepper(context, problem, { dt: 1 }),
      ...['tr-bdf2', 'explicit', 'adi'].map(
        (scheme) => () => createHeatStepper(context, problem, { dt: 1e-4, scheme }),
      ),
      () => stepper.update({ boundary }),
    ]) {
      expect((await failureOf(call)).message).toContain('Only createPoissonSolver takes an open boundary');
    }
  });
});
