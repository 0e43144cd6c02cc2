// The card that sets the two kernel shapes side by side.
import { button } from '../common/controls.js';
import { element, find } from '../common/dom.js';
import { reportFailure, type Gpu } from '../common/session.js';
import { foldingTable } from '../common/table.js';
import { compareShapes, SHAPES, type ShapeRow, type ShapeSizes, type Timer } from './shapes.js';
import { spreadOf } from './statistics.js';
import { threeDigits } from './wording.js';

const SIZES: Record<'hardware' | 'software', ShapeSizes> = { hardware: [2049, 129], software: [129, 25] };
/** Work is repeated until it lasts this long, so that the wait for the device is a small part. Firefox's takes 100 ms. */
const SHORTEST_MS = 150;
const SAMPLES = 3;

const timerFor =
  (device: GPUDevice, shortest: number): Timer =>
  async (record) => {
    async function run(copies: number) {
      const encoder = device.createCommandEncoder();
      for (let n = 0; n < copies; n++) record(encoder);
      const start = performance.now();
      device.queue.submit([encoder.finish()]);
      await device.queue.onSubmittedWorkDone();
      return performance.now() - start;
    }
    let copies = 1;
    for (await run(1); (await run(copies)) < shortest && copies < 4096;) copies *= 4;
    const samples = [];
    while (samples.length < SAMPLES) samples.push((await run(copies)) / copies);
    return spreadOf(samples).median;
  };

function shapeTable(rows: ShapeRow[]) {
  const titles = ['Work', 'Tiled', 'Marching', 'Bandwidth'].map((title) => element('th', {}, title));
  const body = rows.map((row) => {
    const least = Math.min(row.tiled.ms, row.marching.ms);
    const cells = SHAPES.map((shape) => {
      const { ms, share } = row[shape];
      const time = element(ms === least ? 'b' : 'span', {}, `${threeDigits(ms)} ms`);
      return element('td', { 'data-shape': shape }, time, element('small', {}, ` ${Math.round(100 * share)} %`));
    });
    const bandwidth = element('td', {}, `${threeDigits(row.bandwidth)} GB/s`);
    return element('tr', {}, element('td', {}, row.name), ...cells, bandwidth);
  });
  return foldingTable(titles, body);
}

/** `onBusy` lets the page keep the study from running beside it. Without a device, the button is off. */
export function createShapesPanel(onBusy: (busy: boolean) => void) {
  let gpu: Gpu | undefined;
  const start = button({ name: 'shapes', label: 'Compare the shapes', onClick: () => void run(gpu!) });
  find('#shape-actions').append(start);

  async function run({ device, context, signal }: Gpu) {
    const { software } = context.adapter!;
    const time = timerFor(device, software ? SHORTEST_MS / 10 : SHORTEST_MS);
    const rows: ShapeRow[] = [];
    onBusy(true);
    find('#shape-status').textContent =
      `Compiling and timing${software ? ', which takes a software adapter a minute' : ''}…`;
    try {
      for await (const row of compareShapes(device, SIZES[software ? 'software' : 'hardware'], time)) {
        rows.push(row);
        find('#shapes').replaceChildren(shapeTable(rows));
      }
    } catch (error) {
      if (!signal.aborted) reportFailure(error);
    }
    find('#shape-status').textContent = '';
    onBusy(false);
  }

  return {
    show(current: Gpu | undefined, busy: boolean) {
      gpu = current;
      start.disabled = busy || !gpu;
    },
  };
}
