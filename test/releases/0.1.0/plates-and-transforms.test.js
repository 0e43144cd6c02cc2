import { createFft, createPlateSolver, pointLoads } from 'gridsolve';
import { expect, test } from 'vitest';
import { expectNear, open, sample } from './common.js';

test.each([[2], [{ youngsModulus: 21840, poissonRatio: 0.3, thickness: 0.1 }]])(
  'a simply supported plate of rigidity %j takes the shape of a sine load',
  async (rigidity) => {
    const problem = { grid: { size: [9, 9] }, edges: 'simply-supported', rigidity };
    const plate = await createPlateSolver(await open(), problem, { precision: 'f64' });
    const mode = (x, y) => Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
    const curvature = (16 * Math.sin(Math.PI / 16)) ** 2;
    const { solution } = await plate.solve((x, y) => 2 * (2 * curvature) ** 2 * mode(x, y));
    expectNear(solution, sample(9, mode), 1e-11);

    const { xx, yy, xy } = await plate.moments(solution);
    const bending = sample(9, (x, y) => 2 * 1.3 * curvature * mode(x, y));
    const slope = (t) => 8 * Math.sin(Math.PI / 8) * Math.cos(Math.PI * t);
    const twisting = sample(9, (x, y) => -2 * 0.7 * slope(x) * slope(y));
    expectNear([...xx, ...yy, ...xy], [...bending, ...bending, ...twisting], 1e-10);
  },
);

// The stencil's centre is 20, and each clamped edge beside the point adds 1 where a supported one takes 1.
test.each([
  ['clamped', 24],
  [{ xMin: 'clamped', xMax: 'clamped', yMin: 'clamped', yMax: 'simply-supported' }, 22],
])('a plate of one unknown with edges %j bears a point load', async (edges, stiffness) => {
  const grid = { size: [3, 3], spacing: 1 };
  const plate = await createPlateSolver(await open(), { grid, edges, rigidity: 1 });
  const { solution } = await plate.solve(pointLoads(grid, [{ x: 1, y: 1, force: stiffness }]));
  expectNear(solution, [0, 0, 0, 0, 1, 0, 0, 0, 0], 1e-6);
});

test('a point load wraps round a periodic axis', () => {
  const load = pointLoads({ size: [2, 2], spacing: 1 }, [{ x: 1.5, y: 0, force: 4 }], {
    boundary: { type: 'periodic' },
  });
  expect(load).toEqual(Float64Array.of(2, 2, 0, 0));
});

const { cos, sin, PI } = Math;
const exponential = (k) => [cos((2 * PI * k) / 4), -sin((2 * PI * k) / 4)];

// Output k for four inputs, of which the second is 1 and the others 0.
test.each([
  ['complex', 4, exponential],
  ['real', 3, exponential],
  ['dct1', 4, (k) => 2 * cos((PI * k) / 3)],
  ['dct2', 4, (k) => 2 * cos((PI * 1.5 * k) / 4)],
  ['dct3', 4, (k) => 2 * cos((PI * (k + 0.5)) / 4)],
  ['dct4', 4, (k) => 2 * cos((PI * 1.5 * (k + 0.5)) / 4)],
  ['dst1', 4, (k) => 2 * sin((PI * 2 * (k + 1)) / 5)],
  ['dst2', 4, (k) => 2 * sin((PI * 1.5 * (k + 1)) / 4)],
  ['dst3', 4, (k) => 2 * sin((PI * 2 * (k + 0.5)) / 4)],
  ['dst4', 4, (k) => 2 * sin((PI * 1.5 * (k + 0.5)) / 4)],
])('a %s transform has the signs and scale of SciPy', async (kind, outputs, outputAt) => {
  const fft = await createFft(await open(), { size: [4], batch: 2, kind, precision: 'f64' });
  const impulse = kind === 'complex' ? [0, 0, 1, 0, 0, 0, 0, 0] : [0, 1, 0, 0];
  const batchOf = (values) => [...values, ...values.map((value) => 3 * value)];
  const spectrum = await fft.forward(batchOf(impulse));
  expectNear(spectrum, batchOf(Array.from({ length: outputs }, (_, k) => outputAt(k)).flat()), 1e-14);
  expectNear(await fft.inverse(spectrum), batchOf(impulse), 1e-14);
  fft.destroy();
});

test('a transform is complex and in f32 by default, with x fastest', async () => {
  const fft = await createFft(await open(), { size: [2, 2] });
  expect(await fft.forward([1, 0, 2, 0, 3, 0, 5, 0])).toBeInstanceOf(Float32Array);
  expectNear(await fft.forward([1, 0, 2, 0, 3, 0, 5, 0]), [11, 0, -3, 0, -5, 0, 1, 0], 1e-6);
});
