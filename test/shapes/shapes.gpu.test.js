import { createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { lendKernel, weighKernel } from '../../src/grid/variable-stencil/weight-kernels.js';
import { flat } from '../../src/vectors/flat.js';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import { expectTwins } from '../support/twins.js';

const disc = (cx, cy, radius) => (x, y) => Math.hypot(x - cx, y - cy) - radius;
const POINTS = 45 * 38;
const HELD = {
  grid: { size: [45, 38] },
  boundary: { type: 'robin', alpha: 2, value: 1 },
  shapes: [
    { distance: disc(0.25, 0.25, 0.15), condition: { type: 'dirichlet', value: 3 } },
    { distance: disc(0.7, 0.3, 0.15), condition: { type: 'robin', alpha: 4, value: (x) => x } },
    { distance: disc(0.5, 0.7, 0.15), condition: { type: 'floating', flux: 2 } },
  ],
};
const SEALED = {
  grid: { size: [45, 38], centering: 'cell', coordinates: 'cylindrical' },
  boundary: { type: 'neumann' },
  shapes: [
    { distance: disc(0, 0.3, 0.2), condition: { type: 'floating', flux: 1 } },
    { distance: disc(0.6, 0.6, 0.2), condition: { type: 'neumann', value: 1 } },
  ],
};
const rhs = Float32Array.from(randomValues(POINTS));
const truthOf = async (problem) =>
  (await owned(createPoissonSolver(await cpuContext(), problem, { precision: 'f64' }))).solve(rhs);

test.each([
  ['every kind of shape', 'f32', HELD, 2e-6],
  ['every kind of shape', 'df64', HELD, 1e-12],
  ['a sealed cylinder', 'df64', SEALED, 1e-12],
])('%s in %s, solved and encoded', async (_, precision, problem, limit) => {
  const context = await gpuContext();
  const { device } = context;
  const truth = await truthOf(problem);
  const solver = await owned(createPoissonSolver(context, problem, { precision }));
  const { solution, converged, errorEstimate, rhsShift = 0 } = await solver.solve(rhs);
  expect(converged).toBe(true);
  expect(relativeError(solution, truth.solution)).toBeLessThan(Math.min(limit, errorEstimate));
  expect(rhsShift).toBeCloseTo(truth.rhsShift ?? 0, 10);

  const [source, output] = [rhs, new Float32Array(POINTS)].map((values) => bufferOf(device, values, precision));
  submit(device, (encoder) => solver.encode(encoder, { rhs: source, solution: output }));
  expect(relativeError(await readBuffer(device, output, precision), truth.solution)).toBeLessThan(10 * limit);

  // The hidden points, which a buffer lacks, must not spoil a warm start.
  submit(device, (encoder) => solver.encode(encoder, { rhs: source, solution: output, iterations: 2 }));
  expect(relativeError(await readBuffer(device, output, precision), truth.solution)).toBeLessThan(1e-3);
});

test('a field in a buffer is refused beside shapes', async () => {
  const context = await gpuContext();
  const coefficient = bufferOf(context.device, new Float32Array(POINTS).fill(1));
  expect((await failureOf(() => createPoissonSolver(context, { ...HELD, coefficient }))).code).toBe('unsupported');
});

test.each(['f32', 'df64'])('the kernels that load a lane match their twins in %s', (precision) =>
  expectTwins(precision, (scope) => {
    const [weights, b] = [1, 2].map((seed) => scope.upload(precision, randomValues(1004, seed)));
    const x = scope.upload(precision, [0, 2, 3, 0, 5]);
    const pairs = scope.upload('u32', Uint32Array.of(0, 1, 2, 1, 3, 4));
    const weigh = scope.kernel(weighKernel, precision, flat(scope, 1004));
    const lend = scope.kernel(lendKernel, precision, { threads: 3 });
    return { run: () => (weigh({ weights, b }), lend({ pairs, x })), outputs: { b, x } };
  }),
);
