import { createMeshSolver } from 'gridsolve';
import { expect, test } from 'vitest';
import { buildRows, prepareAffineMap } from '../../src/mesh/affine-map.js';
import { bufferOf, readBuffer, submit } from '../support/buffers.js';
import { gpuContext, owned } from '../support/contexts.js';
import { relativeError } from '../support/numbers.js';
import { expectTwins } from '../support/twins.js';
import { ACCURACY, solvesPolynomial, strips } from './behaviour.js';
import { atNodes, held, squareMesh } from './meshes.js';

test.each(['f32', 'df64'])('a polynomial is solved exactly in %s', async (precision) => {
  await solvesPolynomial(await gpuContext(), 2, { precision });
});

test.each([
  ['f32', 'f32'],
  ['f32', 'df64'],
  ['df64', 'df64'],
])('an affine map with long sums agrees with its twin, from %s in %s', (from, working) =>
  expectTwins(from, (scope) => {
    const inputs = 1101;
    const rows = buildRows(67, (row, push) => row % 5 && (push(row, Math.cos(row)), push(inputs + (row % 2), 0.3)));
    const sums = buildRows(2, (row, push) => {
      for (let column = 0; column < (row ? inputs : 3); column++) push(column, 1 / inputs);
    });
    const constants = new Float64Array(67).fill(0.1);
    const apply = prepareAffineMap(scope, { inputs, rows, sums, constants }, { from, to: from, working });
    const x = scope.upload(
      from,
      new Float64Array(inputs).map((_, at) => 1 + Math.sin(at)),
    );
    const y = scope.vector(from, 67);
    return { run: () => apply(x, y), outputs: { y } };
  }),
);

/** Encodes a solve from a guess of ones, and holds it to creating nothing. */
async function encoded(context, solver, f, precision = 'f32') {
  const { device } = context;
  const [rhs, solution] = [f, f.map(() => 1)].map((values) => bufferOf(device, values, precision));
  const report = bufferOf(device, [9, 9, 9, 9]);
  const { pipelines, liveBuffers, readbacks } = context.stats();
  submit(device, (encoder) => solver.encode(encoder, { rhs, solution, report }));
  expect(context.stats()).toMatchObject({ pipelines, liveBuffers, readbacks });
  const [status, , , errorEstimate] = await readBuffer(device, report);
  return { solution: await readBuffer(device, solution, precision), status, errorEstimate };
}

test.each(['f32', 'df64'])(
  'buffers hold f and u at the nodes, with held and singular parts, in %s',
  async (precision) => {
    const context = await gpuContext();
    const { problem, truth, rhs } = strips();
    const solver = await owned(createMeshSolver(context, problem, { precision }));
    const [f, exact] = [atNodes(solver, rhs), truth(solver)];
    const { solution, status, errorEstimate } = await encoded(context, solver, f, precision);
    expect(status).toBe(0);
    expect(relativeError(solution, exact)).toBeLessThan(Math.min(ACCURACY[precision], errorEstimate));

    const [source, output] = [f, f].map((values) => bufferOf(context.device, values, precision));
    const solving = solver.solve(source, { output });
    context.device.queue.writeBuffer(source, 0, new Float32Array(f.length));
    const flux = solver.flux(output, 'bottom', rhs);
    expect(await solving).not.toHaveProperty('solution');
    expect(relativeError(await readBuffer(context.device, output, precision), exact)).toBeLessThan(ACCURACY[precision]);
    expect(await flux).toBeCloseTo(-0.4, 4);
    expect((await encoded(context, solver, f.with(0, NaN), precision)).status).toBe(5);
  },
);

test('encode follows an update, in any units, and with no unknowns', async () => {
  const context = await gpuContext();
  const mesh = squareMesh(4, { map: (x, y) => [1e-9 * x, 1e-9 * y] });
  const solver = await owned(createMeshSolver(context, { mesh, order: 2, coefficient: 1e-11 }));
  for (const level of [0, 5]) {
    await solver.update({ boundary: { left: held(level) } });
    const { solution } = await encoded(
      context,
      solver,
      atNodes(solver, () => 2e7),
    );
    expect(
      relativeError(
        solution,
        atNodes(solver, (x) => level + 1e9 * x * (2 - 1e9 * x)),
      ),
    ).toBeLessThan(2e-6);
  }
  const one = await owned(createMeshSolver(context, { mesh: squareMesh(1), boundary: held((x) => x) }));
  expect([...(await encoded(context, one, [1, 1, 1, 1])).solution]).toEqual([0, 1, 0, 1]);
});
