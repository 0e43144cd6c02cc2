// What a caller learns of an answer on the GPU: encode's report, the audit of buffers, and verification.error.
import { createPoissonSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { gpuContext, owned } from '../support/contexts.js';
import { failureOf, randomValues, relativeError } from '../support/numbers.js';
import { HARD_PROBLEMS } from './hard-problems.js';
import { expectRightAnswer } from './known-faults.js';
import { analyse, exactSolution } from './oracle.js';

const BOX = { grid: { size: [41, 35] } };
const POINTS = 41 * 35;
const RHS = Float32Array.from(randomValues(POINTS), (value) => value + 0.5);

async function encodeWithReport(solver, rhs, options) {
  const { device } = await gpuContext();
  const [source, solution, report] = [rhs, new Float32Array(rhs.length), [7, 7, 7, 7]].map((v) => bufferOf(device, v));
  submit(device, (encoder) => solver.encode(encoder, { rhs: source, solution, report, ...options }));
  const [status, iterations, residual, estimate] = await readBuffer(device, report);
  return { status, iterations, residual, estimate, solution: await readBuffer(device, solution) };
}

test.each([{}, { method: 'cg', preconditioner: 'multigrid' }])(
  'the report of %j tells what solve does',
  async (options) => {
    const solver = await owned(createPoissonSolver(await gpuContext(), BOX, options));
    const exact = exactSolution(BOX, RHS);
    for (const [iterations, status] of [
      [undefined, 0],
      [2, 1],
    ]) {
      const report = await encodeWithReport(solver, RHS, { iterations });
      const solved = await solver.solve(RHS, iterations && { rtol: 0, maxIterations: iterations });
      expect([report.status, report.iterations]).toEqual([status, solved.iterations]);
      expect(report.residual / (solved.residuals.at(-1) / solved.residuals[0])).toBeCloseTo(1, 1);
      const error = relativeError(report.solution, exact);
      expect(report.estimate).toBeGreaterThan(error);
      expect(report.estimate).toBeLessThan(iterations ? 100 * error : 1e-5);
    }
    expect(await encodeWithReport(solver, new Float32Array(POINTS))).toMatchObject({
      status: 0,
      residual: 0,
      estimate: 0,
    });
    expect(await encodeWithReport(solver, RHS.with(200, NaN))).toMatchObject({ status: 5, estimate: Infinity });
  },
);

test('a report tells of divergence, and an unusable one is refused', async () => {
  const context = await gpuContext();
  const solver = await owned(createPoissonSolver(context, BOX, { method: 'jacobi', omega: 1.9 }));
  expect(await encodeWithReport(solver, RHS, { iterations: 150 })).toMatchObject({ status: 3, estimate: Infinity });
  const [rhs, solution] = [0, 1].map(() => bufferOf(context.device, RHS));
  for (const [report, message] of [
    [bufferOf(context.device, [0, 0, 0]), /report is too small/],
    [[0, 0, 0, 0], /report must be a GPUBuffer/],
    [solution, /buffer of its own/],
  ]) {
    const encode = () =>
      submit(context.device, (encoder) => solver.encode(encoder, { rhs, solution, iterations: 1, report }));
    expect((await failureOf(encode)).message).toMatch(message);
  }
});

test('sources whose rounding adds up are solved as they were given', async () => {
  const problem = { grid: { size: [121, 121] } };
  const rhs = Float64Array.from(
    { length: 121 ** 2 },
    (_, at) => [0.1, -0.3, 0.2][((at % 121) + Math.floor(at / 121)) % 3],
  );
  const exact = exactSolution(problem, rhs);
  expect(relativeError(exactSolution(problem, new Float32Array(rhs)), exact)).toBeGreaterThan(1e-5);
  const context = await gpuContext();
  const solver = await owned(createPoissonSolver(context, problem));
  const output = bufferOf(context.device, new Float32Array(rhs.length));
  const given = rhs.slice();
  const solving = solver.solve(given, { output });
  given.fill(1);
  const { status, errorEstimate } = await solving;
  expect(status).toBe('converged');
  expect(relativeError(await readBuffer(context.device, output), exact)).toBeLessThanOrEqual(errorEstimate);
});

test('a buffer that changes after its solve began is not taken for the right-hand side', async () => {
  const context = await gpuContext();
  const problem = { ...BOX, coefficient: (x) => 1 + x };
  const solver = await owned(createPoissonSolver(context, problem, { method: 'cg' }));
  const rhs = bufferOf(context.device, RHS);
  const audited = await solver.solve(rhs);
  expect(audited.status).toBe('converged');
  expect(audited.errorEstimate).toBeGreaterThan(relativeError(audited.solution, exactSolution(problem, RHS)));
  const solving = solver.solve(rhs);
  context.device.queue.writeBuffer(rhs, 0, new Float32Array(POINTS).fill(1));
  expect(await solving).toMatchObject({ errorEstimate: Infinity, solution: audited.solution });
});

test.each([3, 5].map((row) => HARD_PROBLEMS[row]))('gives the right answer for $name', async (hard) =>
  expectRightAnswer(await gpuContext(), hard),
);

test('a wider solve meets a tolerance only if the f32 solution does, and verifies', async () => {
  const { problem } = HARD_PROBLEMS[3];
  const truth = analyse(problem, 0);
  const solver = await owned(createPoissonSolver(await gpuContext(), problem));
  for (const [rtol, status] of [
    [1e-3, 'converged'],
    [1e-10, 'precision-limit'],
  ]) {
    const result = await solver.solve(0, { rtol, verify: true });
    expect([result.status, result.solution.constructor]).toEqual([status, Float32Array]);
    expect(result.verification.ok, JSON.stringify(result.verification)).toBe(true);
    expect(result.residuals.at(-1) / truth.residualNorm(result.solution)).toBeCloseTo(1, 2);
    expect(result.verification.error / relativeError(result.solution, truth.solution)).toBeCloseTo(1, 1);
  }
});
