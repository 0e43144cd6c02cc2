import { expect, test } from 'vitest';
import colourMapCode from '../../examples/common/colour-map.wgsl?raw';
import { computePipeline, computeStep, storageBuffer, uniformBuffer } from '../../examples/common/resources.js';
import fieldCode from '../../examples/lab/field.wgsl?raw';
import linesCode from '../../examples/lab/lines.wgsl?raw';
import { outlineFaces } from '../../examples/lab/outlines.js';
import potentialCode from '../../examples/lab/potential.wgsl?raw';
import traceCode from '../../examples/lab/trace.wgsl?raw';
import markerCode from '../../examples/study/marker.wgsl?raw';
import { readBuffer, submit } from '../support/buffers.js';
import { gpuContext } from '../support/contexts.js';

const [SIZE, LINES, LINE_WORDS] = [24, 8, 2 + 2 * 1024];
/** How far an electrode reaches past its cells' centres. */
const OUTLINE = 0.25;

/** The points of each line, where u falls evenly from an electrode in the first column to one in the last. */
async function trace(conductivityOfRow) {
  const { device } = await gpuContext();
  const toElectrode = (cell) => Math.min(cell % SIZE, SIZE - 1 - (cell % SIZE)) - OUTLINE;
  const cells = Array.from({ length: SIZE * SIZE }, (_, cell) => cell);
  const faces = outlineFaces(SIZE, (cell) => toElectrode(cell) < 0);
  function filled(create, data) {
    const buffer = create(device, 'input', data.length);
    device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  }
  const inputs = [
    filled(uniformBuffer, Float32Array.of(SIZE, 1, faces.length / 4, 0, 0, 0, 0, 0)),
    filled(
      storageBuffer,
      Float32Array.from(cells, (cell) => -Math.max(OUTLINE, Math.min(SIZE - 1 - OUTLINE, cell % SIZE))),
    ),
    filled(
      storageBuffer,
      new Float32Array(
        cells.flatMap((cell) => [conductivityOfRow(Math.floor(cell / SIZE)), toElectrode(cell), 4, 4, 4, 4, 4]),
      ),
    ),
    filled(storageBuffer, faces),
  ];
  const lines = storageBuffer(device, 'lines', LINES * LINE_WORDS);
  const pipeline = await computePipeline(device, fieldCode + traceCode);
  submit(device, computeStep(device, pipeline, [...inputs, lines], [1]));
  const values = await readBuffer(device, lines);
  const counts = new Uint32Array(values.buffer);
  return Array.from({ length: LINES }, (_, line) =>
    Array.from({ length: counts[line * LINE_WORDS] }, (_, i) =>
      [2, 3].map((word) => values[line * LINE_WORDS + 2 * i + word]),
    ),
  );
}

test('field lines run from electrode to electrode, with equal flux between them', async () => {
  // The upper half conducts three times as well, and so carries six of the eight lines.
  const heights = [1 / 8, 3 / 8, ...[1, 3, 5, 7, 9, 11].map((odd) => 0.5 + odd / 24)];
  const lines = await trace((row) => (row < SIZE / 2 ? 1 : 3));
  lines.forEach((points, line) => {
    expect(points[0][0]).toBeCloseTo((0.5 + OUTLINE) / SIZE, 5);
    expect(points.at(-1)[0]).toBeCloseTo(1 - (0.5 + OUTLINE) / SIZE, 2);
    expect(Math.max(...points.map(([, y]) => Math.abs(y - heights[line])))).toBeLessThan(1e-5);
  });
});

test('there are no field lines where nothing flows', async () => {
  expect((await trace(() => 0)).flat()).toEqual([]);
});

test("the lab's and the study's other shaders compile", async () => {
  const { device } = await gpuContext();
  device.pushErrorScope('validation');
  for (const code of [fieldCode + linesCode, fieldCode + colourMapCode + potentialCode, markerCode])
    device.createShaderModule({ code });
  expect((await device.popErrorScope())?.message).toBeUndefined();
});
