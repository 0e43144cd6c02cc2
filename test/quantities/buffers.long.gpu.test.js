import { createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { bufferOf, submit } from '../support/buffers.js';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';

const grid = { size: [9, 7] };
const filled = (value) => new Float32Array(63).fill(value);

test('a solution in a buffer is measured after the solve that is ahead, and balances in df64', async () => {
  const context = await gpuContext();
  const problem = { grid, boundary: { type: 'dirichlet', value: (x, y) => x * y } };
  const solver = await owned(createPoissonSolver(context, problem, { precision: 'df64' }));
  const [output, rhs] = [0, 3].map((value) => bufferOf(context.device, filled(value), 'df64'));
  const [, total, [sampled], ...fluxes] = await Promise.all([
    solver.solve(rhs, { output }),
    solver.integrate(rhs),
    solver.sample(output, [[0.3, 0.6]]),
    ...['xMin', 'xMax', 'yMin', 'yMax'].map((side) => solver.flux(output, side, rhs)),
  ]);
  expect(total).toBeCloseTo(3, 13);
  expect(fluxes.reduce((sum, flux) => sum + flux)).toBeCloseTo(-3, 10);
  const twin = await owned(createPoissonSolver(await cpuContext(), problem, { precision: 'f64' }));
  expect(sampled).toBeCloseTo((await twin.sample((await twin.solve(3)).solution, [[0.3, 0.6]]))[0], 11);
});

test('fields in buffers count as of the latest update', async () => {
  const context = await gpuContext();
  const { device } = context;
  const coefficient = bufferOf(device, filled(2));
  const solver = await owned(createPoissonSolver(context, { grid, coefficient }));
  const ramp = filled(0).map((_, i) => (i % 9) / 8);
  const reread = (value) => {
    device.queue.writeBuffer(coefficient, 0, filled(value));
    submit(device, (encoder) => solver.encodeUpdate(encoder));
  };
  expect(await solver.flux(ramp, 'xMax')).toBeCloseTo(2, 12);
  reread(5);
  expect(await solver.flux(ramp, 'xMax')).toBeCloseTo(5, 12);
  reread(-1);
  await expect(solver.flux(ramp, 'xMax')).rejects.toThrow(/coefficient/);
});
