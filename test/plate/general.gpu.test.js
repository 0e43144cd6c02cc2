import { expect, test } from 'vitest';
import { describePlate } from '../../src/plate/description.js';
import { createEnergyOperator } from '../../src/plate/energy-operator.js';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { cpuContext, gpuContext } from '../support/contexts.js';
import { randomValues, relativeError } from '../support/numbers.js';
import { expectTwins } from '../support/twins.js';
import { edges, plateOn, SLAB } from './cases.js';

test("a general plate's residual and constraints are those of their twins", () =>
  expectTwins('df64', (scope) => {
    const plate = describePlate({ ...SLAB, edges: edges('GFCG'), foundation: 50, supports: SLAB.supports.slice(0, 4) });
    const { operator, constrain } = createEnergyOperator(scope, plate, 'df64');
    const { run, squares } = operator.residual();
    const inGrid = (value, at) => (at % 24 < 23 ? value : 0);
    const [x, b, r] = [1, 2, 3].map((seed) => scope.upload('df64', randomValues(operator.length, seed).map(inGrid)));
    const peaks = scope.vector('f32', 4);
    const both = () => (constrain({ x, b }), run({ x, b, r, peaks }));
    return { run: both, outputs: { x, b, r, peaks, partials: squares.partials } };
  }));

test('a column moves without a new factor, and a new load is then one encode', async () => {
  const context = await gpuContext();
  const { device } = context;
  const empty = context.stats();
  const plate = await plateOn(context, SLAB);
  const created = context.stats();
  const supports = [{ x: 0.52, y: 0.13 }, ...SLAB.supports.slice(1)];
  await plate.update({ supports });
  const updated = context.stats();
  expect(updated.bytesUploaded - created.bytesUploaded).toBeLessThan((created.bytesUploaded - empty.bytesUploaded) / 4);

  const exact = (await (await plateOn(await cpuContext(), { ...SLAB, supports }, 'f64')).solve(1)).solution;
  const [rhs, solution, report] = [exact.map(() => 1), exact.map(() => 1e6), [0, 0, 0, 0]].map((v) =>
    bufferOf(device, v),
  );
  submit(device, (encoder) => plate.encode(encoder, { rhs, solution, iterations: 1 }));
  const encoded = context.stats();
  expect([encoded.readbacks, encoded.pipelines]).toEqual([updated.readbacks, updated.pipelines]);
  expect(encoded.dispatches - updated.dispatches).toBeLessThanOrEqual(45);
  expect(relativeError(await readBuffer(device, solution), exact)).toBeLessThan(1e-7);

  submit(device, (encoder) => plate.encode(encoder, { rhs, solution, report }));
  const [status, , , estimate] = await readBuffer(device, report);
  expect(status).toBe(0);
  expect(relativeError(await readBuffer(device, solution), exact)).toBeLessThanOrEqual(estimate);
  const result = await plate.solve(1, { verify: true });
  expect([result.status, result.verification.ok]).toEqual(['converged', true]);
  expect(await plate.reactions(solution, rhs)).toEqual(await plate.reactions(result.solution, 1));
  plate.destroy();
  expect(context.stats().liveBytes).toBe(empty.liveBytes);
});

test("a plain plate's default encode reports that it converged, and how well", async () => {
  const context = await gpuContext();
  const problem = { grid: { size: [17, 13] }, edges: 'simply-supported' };
  const exact = (await (await plateOn(await cpuContext(), problem, 'f64')).solve(1)).solution;
  const plate = await plateOn(context, problem);
  const [rhs, solution, report] = [exact.map(() => 1), exact, [0, 0, 0, 0]].map((v) => bufferOf(context.device, v));
  submit(context.device, (encoder) => plate.encode(encoder, { rhs, solution, report }));
  const [status, , , estimate] = await readBuffer(context.device, report);
  expect(status).toBe(0);
  expect(relativeError(await readBuffer(context.device, solution), exact)).toBeLessThanOrEqual(estimate);
});
