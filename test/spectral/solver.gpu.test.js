import { expect, test } from 'vitest';
import { createPoissonSolver } from 'gridsolve';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { gpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { sineModes } from './exact-solution.js';

test("'fft' at 1025² in f32: one pass, a default solve, and their cost", async () => {
  const context = await gpuContext('software');
  const { device } = context;
  const { grid, rhs, exact } = sineModes(1025);
  const idle = context.stats();
  const solver = await owned(createPoissonSolver(context, { grid }, { method: 'fft' }));
  const before = context.stats();
  expect((before.liveBytes - idle.liveBytes) / rhs.length).toBeLessThanOrEqual(28);

  const buffers = { rhs: bufferOf(device, rhs), solution: bufferOf(device, new Float32Array(rhs.length)) };
  submit(device, (encoder) => solver.encode(encoder, { ...buffers, iterations: 1 }));
  expect(context.stats().dispatches - before.dispatches).toBeLessThanOrEqual(30);
  expect(relativeError(await readBuffer(device, buffers.solution), exact)).toBeLessThanOrEqual(1e-5);

  const { solution, status, iterations } = await solver.solve(rhs);
  console.log(
    (before.liveBytes - idle.liveBytes) / rhs.length,
    relativeError(await readBuffer(device, buffers.solution), exact),
    iterations,
    relativeError(solution, exact),
    context.stats().dispatches - before.dispatches,
  );
  expect(status).toBe('converged');
  expect(iterations).toBeLessThanOrEqual(3);
  expect(relativeError(solution, exact)).toBeLessThanOrEqual(1e-6);
});

test.each([
  ['software', 'df64', 1025, 1e-12],
  ['software', 'f32', 200, 1e-6],
  ['hardware', 'f32', 41, 1e-6],
])("a default 'fft' solve in the %s shape in %s on %d² points", async (variant, precision, n, accuracy) => {
  const { grid, rhs, exact } = sineModes(n);
  const solver = await owned(createPoissonSolver(await gpuContext(variant), { grid }, { method: 'fft', precision }));
  const { solution, status } = await solver.solve(rhs);
  expect(status).toBe('converged');
  expect(relativeError(solution, exact)).toBeLessThanOrEqual(accuracy);
});

test("preconditioner 'fft' agrees with the CPU, and compiles nothing for new values", async () => {
  const context = await gpuContext();
  const problem = { grid: { size: [21, 21] }, boundary: { type: 'neumann' }, coefficient: (x) => 1 + x };
  const options = { method: 'cg', preconditioner: 'fft' };
  const solver = await owned(
    createPoissonSolver(context, { ...problem, fixed: { where: (x, y) => x + y < 0.2 } }, options),
  );
  const { pipelines } = context.stats();
  await solver.update({ coefficient: (x, y) => 5 - y, fixed: { where: (x, y) => x * y > 0.7, value: 1 } });
  expect(context.stats().pipelines).toBe(pipelines);
  const { converged, verification } = await solver.solve(1, { verify: true });
  expect([converged, verification.ok]).toEqual([true, true]);
});
