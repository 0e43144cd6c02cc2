import { createContext, createFft, createPlateSolver, createPoissonSolver } from 'gridsolve';
import { describe, expect, onTestFinished, test } from 'vitest';
import { solveExactly } from '../constant-stencil/model-problems.js';
import { BACKENDS, boxSolver, LIMIT } from '../constant-stencil/solvers.js';
import { forbidUncapturedErrors, gpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';

const SIZE = [19, 14];
const PROBLEM = { grid: { size: SIZE } };
const RHS = randomValues(19 * 14);
const EXACT = solveExactly(SIZE, RHS);
const ENDLESS = { rtol: 0, maxIterations: 1e7 };

async function expectWorking(solver) {
  expect(relativeError((await solver.solve(RHS)).solution, EXACT)).toBeLessThan(LIMIT.f32);
}

/** A context on a device with the default limits, whose live buffers the test counts by itself. */
async function watchedContext() {
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  onTestFinished(() => device.destroy());
  forbidUncapturedErrors(device);
  const watch = { device, live: new Set(), created: 0, sabotage: (descriptor) => descriptor };
  const createBuffer = device.createBuffer.bind(device);
  device.createBuffer = (descriptor) => {
    const buffer = createBuffer(watch.sabotage(descriptor, watch.created++));
    const destroy = buffer.destroy.bind(buffer);
    watch.live.add(buffer);
    return Object.assign(buffer, { destroy: () => (watch.live.delete(buffer), destroy()) });
  };
  return Object.assign(watch, { context: await createContext({ device }) });
}

describe.each(BACKENDS)('on %s', (backend) => {
  test('overlapping solves each give their own answer, from the values at the call', async () => {
    const solver = await boxSolver(backend, SIZE);
    const rhs = new Float64Array(RHS.length);
    const solves = [1, -2, 3].map((factor) => (rhs.set(RHS.map((value) => value * factor)), solver.solve(rhs)));
    rhs.fill(0);
    for (const [i, factor] of [1, -2, 3].entries()) {
      expect(
        relativeError(
          (await solves[i]).solution,
          EXACT.map((value) => value * factor),
        ),
      ).toBeLessThan(LIMIT.f32);
    }
  });

  test('progress is reported for every iteration, while the solve runs', async () => {
    const solver = await boxSolver(backend, SIZE, { method: 'jacobi' });
    const seen = [];
    const { residuals } = await solver.solve(RHS, {
      rtol: 0,
      maxIterations: 300,
      onProgress: (progress) => seen.push(progress),
    });
    expect(seen).toEqual(residuals.slice(1).map((residual, i) => ({ iteration: i + 1, residual })));
  });

  test('aborting at any point rejects with the reason and leaves the solver usable', async () => {
    const solver = await boxSolver(backend, SIZE, { method: 'cg' });
    const reason = new Error('enough');
    expect(await failureOf(solver.solve(RHS, { signal: AbortSignal.abort(reason) }))).toBe(reason);
    for (const when of ['at once', 'queued', 1, 40, 'verifying']) {
      const controller = new AbortController();
      const abort = () => controller.abort(reason);
      const ahead = when === 'queued' && solver.solve(RHS);
      const onProgress = ({ iteration }) => iteration === when && abort();
      const solving = solver.solve(RHS, {
        ...ENDLESS,
        signal: controller.signal,
        onProgress,
        verify: when === 'verifying',
      });
      if (when === 'verifying') setTimeout(abort, 20);
      else if (typeof when === 'string') abort();
      expect(await failureOf(solving)).toBe(reason);
      await ahead;
      await expectWorking(solver);
    }
  });

  test('an error thrown by onProgress rejects the solve alone', async () => {
    const solver = await boxSolver(backend, SIZE);
    expect((await failureOf(solver.solve(RHS, { onProgress: () => JSON.parse('{') }))).name).toBe('SyntaxError');
    await expectWorking(solver);
  });

  test.each(['solver', 'context'])('destroying the %s rejects running, queued and later calls', async (which) => {
    const context = await owned(createContext({ backend }));
    const solver = await createPoissonSolver(context, PROBLEM, { method: 'jacobi' });
    const destroy = () => ({ solver, context })[which].destroy();
    const calls = [
      solver.solve(RHS, { ...ENDLESS, onProgress: destroy }),
      solver.solve(RHS),
      solver.update({ reaction: 1 }),
    ];
    const errors = await Promise.all(calls.map(failureOf));
    errors.push(await failureOf(solver.solve(RHS)), await failureOf(() => solver.encode({}, {})));
    expect(errors.map(({ code }) => code)).toEqual(Array(5).fill('destroyed'));
    destroy();
    expect(context.stats()).toMatchObject({ liveBytes: 0, liveBuffers: 0 });
  });

  test('many solvers on one context do not disturb each other', async () => {
    const kinds = [
      {},
      { method: 'cg' },
      { precision: 'df64' },
      { method: 'fft' },
      { method: 'cg', preconditioner: 'multigrid' },
    ];
    const solvers = await Promise.all([...kinds, ...kinds].map((options) => boxSolver(backend, SIZE, options)));
    solvers.pop().destroy();
    await Promise.all(solvers.map(expectWorking));
  });

  test('using destroys a solver', async () => {
    const solver = await boxSolver(backend, SIZE);
    solver[Symbol.dispose]();
    expect((await failureOf(solver.solve(1))).code).toBe('destroyed');
  });
});

test('a thousand rounds of create, solve and destroy leave no buffer and compile nothing more', async () => {
  const { context, live } = await watchedContext();
  let pipelines;
  for (let round = 0; round < 1000; round++) {
    const solver = await createPoissonSolver(context, { grid: { size: [12 + (round % 5), 12 + (round % 5)] } });
    expect((await solver.solve(1, { maxIterations: 1 })).iterations).toBe(1);
    solver.destroy();
    if (round === 0) pipelines = context.stats().pipelines;
  }
  expect(live.size).toBe(0);
  expect(context.stats()).toMatchObject({ liveBytes: 0, liveBuffers: 0, pipelines });
});

test.each([
  ['a grid solver', (context) => createPoissonSolver(context, PROBLEM)],
  [
    'a solver with obstacles',
    (context) => createPoissonSolver(context, { ...PROBLEM, solid: (x, y) => x > 0.5 && y > 0.5 }),
  ],
  ['a plate', (context) => createPlateSolver(context, { ...PROBLEM, edges: 'clamped', rigidity: 1 })],
  ['a transform', (context) => createFft(context, { size: [60] })],
])('an allocation that fails part-way through %s frees the rest', async (_, create) => {
  const watch = await watchedContext();
  (await create(watch.context)).destroy();
  const total = watch.created;
  for (const failing of [0, 1, total >> 1, total - 1]) {
    watch.created = 0;
    watch.sabotage = (descriptor, count) => (count === failing ? { ...descriptor, size: 2 ** 36 } : descriptor);
    expect((await failureOf(create(watch.context))).code).toBe('out-of-memory');
    expect(watch.live.size).toBe(0);
  }
  watch.sabotage = (descriptor) => descriptor;
  await expectWorking(await owned(createPoissonSolver(watch.context, PROBLEM)));
});

test('a failed allocation during an update or a read-back changes nothing', async () => {
  const watch = await watchedContext();
  const solver = await owned(createPoissonSolver(watch.context, PROBLEM));
  watch.sabotage = (descriptor) => ({ ...descriptor, size: 2 ** 36 });
  expect((await failureOf(solver.update({ coefficient: 2 }))).code).toBe('out-of-memory');
  expect((await failureOf(solver.solve(RHS))).code).toBe('out-of-memory');
  watch.sabotage = (descriptor) => descriptor;
  await expectWorking(solver);
});

test.each(['set-up', 'a solve', 'a read-back', 'idleness'])(
  'losing the device during %s rejects, and a new context works',
  async (when) => {
    const watch = await watchedContext();
    const lose = () => watch.device.destroy();
    if (when === 'set-up') watch.sabotage = (descriptor, count) => (count === 3 && lose(), descriptor);
    const error = await failureOf(async () => {
      const solver = await createPoissonSolver(watch.context, PROBLEM, { method: 'jacobi' });
      if (when === 'idleness') lose();
      if (when === 'a read-back')
        watch.sabotage = (descriptor) => (descriptor.size === 4 * RHS.length && queueMicrotask(lose), descriptor);
      await solver.solve(RHS, when === 'a solve' ? { ...ENDLESS, onProgress: lose } : { maxIterations: 2 });
    });
    expect(error).toMatchObject({ code: 'device-lost', message: expect.stringMatching(/new context/) });
    await expectWorking(await boxSolver('webgpu', SIZE));
  },
);

test("a caller's device is used within its limits, and outlives the context", async () => {
  const { context, device, live } = await watchedContext();
  const error = await failureOf(createPoissonSolver(context, { grid: { size: [8193, 8193] } }));
  expect(error).toMatchObject({
    code: 'out-of-memory',
    message: expect.stringMatching(/268599312 bytes.*134217728 bytes.*5792 × 5792/),
  });
  expect(live.size).toBe(0);
  await createPoissonSolver(context, PROBLEM);
  context.destroy();
  expect(live.size).toBe(0);
  await expectWorking(await owned(createPoissonSolver(await createContext({ device }), PROBLEM)));
});

test("a requested device has the adapter's limits, and f64 goes where it can", async () => {
  const [adapter, context] = [await navigator.gpu.requestAdapter(), await gpuContext()];
  expect(context.device.limits.maxStorageBufferBindingSize).toBe(adapter.limits.maxStorageBufferBindingSize);
  const error = await failureOf(createPoissonSolver(context, PROBLEM, { precision: 'f64' }));
  expect(error).toMatchObject({ code: 'unsupported', message: expect.stringMatching(/'df64'/) });

  const posingAs = (info) => ({
    requestAdapter: async () => ({
      info,
      limits: adapter.limits,
      features: new Set(),
      requestDevice: () => adapter.requestDevice(),
    }),
  });
  expect((await createContext({ gpu: posingAs({ isFallbackAdapter: true }) })).backend).toBe('cpu');
  const automatic = await owned(createContext({ gpu: posingAs({ vendor: 'example' }) }));
  expect(automatic.backend).toBe('webgpu');
  const { solution } = await (await createPoissonSolver(automatic, PROBLEM, { precision: 'f64' })).solve(RHS);
  expect(relativeError(solution, EXACT)).toBeLessThan(LIMIT.f64);
});
