import { describe, expect, test } from 'vitest';
import { createPlateSolver, pointLoads } from '../../src/index.js';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import { denseDeflection, edgesOf } from './oracles.js';

const plateOn = (context, problem, precision) =>
  owned(createPlateSolver(context, { rigidity: 1, ...problem }, { precision }));

const deviation = (actual, expected) => Math.abs(actual / expected - 1);

describe('the centre of a unit square with 257 points a side', () => {
  const grid = { size: [257, 257] };
  const centre = (257 * 257 - 1) / 2;

  test.each([
    ['simply-supported', 0.00406235, 0.0116008],
    ['clamped', 0.00126532, 0.005612],
  ])('deflects as published when %s', async (edges, uniform, concentrated) => {
    const plate = await plateOn(await gpuContext(), { grid, edges });
    const { solution, status } = await plate.solve(1);
    expect(status).toBe('converged');
    expect(deviation(solution[centre], uniform)).toBeLessThan(5e-4);
    if (edges === 'clamped') expect(solution[centre]).toBeCloseTo(0.00126549, 8);
    const underForce = await plate.solve(pointLoads(grid, [{ x: 0.5, y: 0.5, force: 1 }]));
    expect(deviation(underForce.solution[centre], concentrated)).toBeLessThan(2e-3);
  });

  test.each([
    ['f32', 1e-2],
    ['df64', 1e-3],
  ])('has the published moment in %s', async (precision, bound) => {
    const plate = await plateOn(await gpuContext(), { grid, edges: 'simply-supported' }, precision);
    const { xx, yy } = await plate.moments((await plate.solve(1)).solution);
    expect(deviation(xx[centre], 0.047886)).toBeLessThan(bound);
    expect(deviation(yy[centre], 0.047886)).toBeLessThan(bound);
  });
});

describe('a plate on the GPU', () => {
  test.each([
    ['f32', 15, 'hardware', 3e-7],
    ['f32', 6, 'default', 3e-7],
    ['df64', 13, 'default', 1e-12],
  ])('solves the 13-point system in %s with edges %i and %s shapes', async (precision, mask, variant, bound) => {
    const problem = { grid: { size: [17, 13], spacing: [0.1, 0.07] }, edges: edgesOf(mask) };
    const q = randomValues(17 * 13).map((value) => value + 0.5);
    const plate = await plateOn(await gpuContext(variant), problem, precision);
    const { solution, verification } = await plate.solve(q, { verify: true });
    expect(relativeError(solution, denseDeflection(problem.grid, problem.edges, q))).toBeLessThan(bound);
    expect(verification.ok).toBe(true);
  });

  test.each(['simply-supported', 'clamped'])('encodes a new load at 513 points a side when %s', async (edges) => {
    const context = await gpuContext();
    const { device } = context;
    const rigidity = { youngsModulus: 70e9, poissonRatio: 0.33, thickness: 0.004 };
    const problem = { grid: { size: [513, 513], spacing: 0.001 }, edges, rigidity };
    const q = pointLoads(problem.grid, [{ x: 0.1234, y: 0.3, force: 250 }]);
    const plate = await plateOn(context, problem);
    const [rhs, solution] = [q, randomValues(q.length)].map((values) => bufferOf(device, values));
    const before = context.stats();
    submit(device, (encoder) => plate.encode(encoder, { rhs, solution }));
    const after = context.stats();
    expect([after.readbacks, after.pipelines]).toEqual([before.readbacks, before.pipelines]);
    expect(after.dispatches - before.dispatches).toBeLessThanOrEqual(edges === 'clamped' ? 60 : 25);
    const exact = await (await plateOn(await cpuContext(), problem, 'f64')).solve(q, { maxIterations: 1 });
    expect(relativeError(await readBuffer(device, solution), exact.solution)).toBeLessThan(1e-6);
  });

  test('leaves no trace of a load that is not finite', async () => {
    const { device } = await gpuContext();
    const plate = await plateOn(await gpuContext(), { grid: { size: [17, 13] }, edges: 'clamped' });
    const [bad, good, solution] = [NaN, 1, 0].map((value) => bufferOf(device, new Float32Array(221).fill(value)));
    submit(device, (encoder) => plate.encode(encoder, { rhs: bad, solution: bad, iterations: 2 }));
    submit(device, (encoder) => plate.encode(encoder, { rhs: good, solution, iterations: 2 }));
    const expected = await plate.solve(1, { rtol: 0, maxIterations: 2 });
    expect(relativeError(await readBuffer(device, solution), expected.solution)).toBe(0);
  });

  test('finds the moments of a solution left in a buffer, and frees all it took', async () => {
    const context = await gpuContext();
    const { liveBytes } = context.stats();
    const plate = await plateOn(context, { grid: { size: [17, 13] }, edges: 'clamped' });
    const output = bufferOf(context.device, new Float32Array(221), 'f32', GPUBufferUsage.STORAGE);
    await plate.solve(1, { output });
    expect(await plate.moments(output)).toEqual(await plate.moments((await plate.solve(1)).solution));
    expect((await failureOf(plate.moments(bufferOf(context.device, [1])))).code).toBe('invalid-input');
    plate.destroy();
    expect(context.stats().liveBytes).toBe(liveBytes);
  });
});
