import { createNonlinearSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { bufferOf, readBuffer } from '../support/buffers.js';
import { gpuContext, owned } from '../support/contexts.js';
import { failureOf } from '../support/numbers.js';
import { bratu, bump, centreOf, cubic, SEALED, sinh, square } from './terms.js';

const grid = square(33);

test('Newton steps compile nothing, and keep a hierarchy that serves', async () => {
  const context = await gpuContext('hardware');
  const solver = await owned(createNonlinearSolver(context, { grid, nonlinear: bratu(6) }));
  const created = context.stats();
  const lower = await solver.solve(0);
  expect(centreOf(lower)).toBeCloseTo(0.79694986, 6);
  // For each step and for the estimate: the diagonal, a right-hand side and a request.
  expect(context.stats().bytesUploaded - created.bytesUploaded).toBeLessThan(
    (lower.iterations + 1) * 2.1 * 4 * 36 * 33,
  );
  expect(context.stats().readbacks - created.readbacks).toBeLessThanOrEqual(2 * (lower.iterations + 1));
  const upper = await solver.solve(0, { initial: bump(2.5), verify: true });
  expect(upper.converged && upper.verification.ok && centreOf(upper) > 2).toBe(true);

  // Slopes that grow to 1e9 need new hierarchies.
  await solver.update({ nonlinear: sinh(1) });
  expect(centreOf(await solver.solve(1e9))).toBeCloseTo(Math.asinh(1e9), 4);
  expect(context.stats()).toMatchObject({ pipelines: created.pipelines, liveBuffers: created.liveBuffers });
});

test('the data and the result may be buffers, and a sealed box is solved in df64', async () => {
  const context = await gpuContext();
  const problem = { grid: square(9), boundary: SEALED, nonlinear: cubic() };
  const solver = await owned(createNonlinearSolver(context, problem, { precision: 'df64' }));
  const [rhs, output, bad] = [2, 0, NaN].map((value) =>
    bufferOf(context.device, new Float64Array(81).fill(value), 'df64'),
  );
  const report = await solver.solve(rhs, { initial: output, output });
  expect(report.converged && !('solution' in report)).toBe(true);
  for (const u of await readBuffer(context.device, output, 'df64')) expect(u).toBeCloseTo(Math.cbrt(2), 12);
  expect((await failureOf(solver.solve(bad))).message).toMatch(/rhs is NaN at point \(0, 0\)/);
  expect((await failureOf(solver.update({ reaction: rhs }))).code).toBe('unsupported');
});
