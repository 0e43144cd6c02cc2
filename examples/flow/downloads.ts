import { writeNpy, writeVtk } from 'gridsolve';
import { button, group, row } from '../common/controls.js';
import { download } from '../common/download.js';
import { clearNotice, showNotice } from '../common/notices.js';
import { readBack } from '../common/read-back.js';
import { reportFailure } from '../common/session.js';
import type { Scene } from './scene.js';
import type { Simulation } from './simulation.js';

/** Reads a whole buffer as it is now: the copy is submitted before this returns. */
const readAll = ({ device }: Simulation, buffer: GPUBuffer) => readBack(device, buffer, 0, buffer.size / 4);

function readView(simulation: Simulation, view: Scene['view']) {
  const encoder = simulation.device.createCommandEncoder();
  const buffer = simulation.encodeView(encoder, view);
  simulation.device.queue.submit([encoder.finish()]);
  return readAll(simulation, buffer);
}

/** Fetches views of one instant, with a value a cell. A closed cell holds no air, and gets NaN. */
async function readCells(simulation: Simulation, views: Scene['view'][]) {
  const { closed, size } = simulation.tunnel;
  const readings = views.map((view) => readView(simulation, view));
  const [mask, ...fields] = await Promise.all([readAll(simulation, closed), ...readings]);
  const solid = Uint8Array.from(new Uint32Array(mask.buffer), (filling) => (filling ? 1 : 0));
  const inAir = (valueAt: (i: number, j: number) => number) =>
    Float32Array.from(solid, (isSolid, cell) => (isSolid ? NaN : valueAt(cell % size[0], Math.floor(cell / size[0]))));
  // Smoke is finer than the cells, and gives the point at each one's centre.
  const atCentres = (field: Float32Array) => {
    const detail = Math.sqrt(field.length / solid.length);
    const centre = (index: number) => detail * index + (detail >> 1);
    return inAir((i, j) => field[centre(i) + detail * size[0] * centre(j)]);
  };
  return { solid, inAir, fields: fields.map(atCentres) };
}

async function saveNpy(simulation: Simulation, { view }: Scene) {
  const { fields } = await readCells(simulation, [view]);
  download(`${view}.npy`, writeNpy(fields[0], simulation.tunnel.size));
}

async function saveVti(simulation: Simulation, { wind }: Scene) {
  const { grid, size } = simulation.tunnel;
  const [faces, { solid, inAir, fields }] = await Promise.all([
    readAll(simulation, simulation.tunnel.velocity),
    readCells(simulation, ['pressure', 'vorticity', 'smoke']),
  ]);
  const east = (i: number, j: number) => (i < 0 ? wind : faces[2 * (i + size[0] * j)]);
  const north = (i: number, j: number) => (j < 0 ? 0 : faces[2 * (i + size[0] * j) + 1]);
  const velocity = {
    x: inAir((i, j) => (east(i - 1, j) + east(i, j)) / 2),
    y: inAir((i, j) => (north(i, j - 1) + north(i, j)) / 2),
  };
  const [pressure, vorticity, smoke] = fields;
  download('flow.vti', writeVtk(grid, { velocity, pressure, vorticity, smoke, solid }));
}

/** Buttons that save the field in view as .npy, and all fields as .vti. */
export function createDownloads(scene: Scene, current: () => Simulation | undefined) {
  const saver = (name: string, label: string, save: typeof saveNpy) =>
    button({
      name,
      label,
      onClick() {
        const simulation = current();
        if (!simulation) return showNotice('download', 'There is no result to save yet.');
        clearNotice('download');
        save(simulation, scene).catch(reportFailure);
      },
    });
  return group(
    'Download',
    row(saver('download-npy', 'This view, .npy', saveNpy), saver('download-vti', 'All fields, .vti', saveVti)),
  );
}
