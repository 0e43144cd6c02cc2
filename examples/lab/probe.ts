import type { Point } from '../common/brush.js';
import { readBack } from '../common/read-back.js';
import { addReadout } from '../common/readout.js';
import type { Physics } from './physics.js';
import type { Fields } from './scene.js';
import type { Run } from './stage.js';

export interface Shown {
  device: GPUDevice;
  physics: Physics;
  fields: Fields;
  values: GPUBuffer;
  sample: Run['sample'];
}

/** `sample` looks no farther than this many cells from its point. */
const REACH = 6;

/** The field, with only the rows near this height fetched from the GPU. */
async function fieldNear(y: number, { device, values, fields: { size } }: Shown) {
  const row = Math.floor(y * size);
  const [first, end] = [Math.max(0, row - REACH) * size, Math.min(size, row + REACH + 1) * size];
  const field = new Float32Array(size * size);
  field.set(await readBack(device, values, first, end - first), first);
  return field;
}

/** Shows the value where the brush is, or was last. One read is in flight at a time. */
export function createProbe(shown: () => Shown | undefined) {
  const readout = addReadout('probe', 'Under the pointer');
  let place: Point = [0.5, 0.5];
  let [wanted, reading] = [false, false];

  async function read() {
    const now = shown();
    if (!now) return readout.show('–');
    const [x, y] = place;
    const note = `x ${(100 * x).toFixed(1)}, y ${(100 * y).toFixed(1)} cm`;
    const at = now.fields.placeToSample(place);
    if (!at) return readout.show(now.physics.paints.wall, { note });
    const value = (await now.sample(await fieldNear(at[1], now), [[...at]]))[0] + now.physics.offset;
    if (shown()?.values === now.values) readout.show(now.physics.format(value), { value, note });
  }

  async function refresh() {
    wanted = true;
    if (reading) return;
    for (reading = true; wanted;) {
      wanted = false;
      // A read fails only with its device, which the session deals with.
      await read().catch(() => readout.show('–'));
    }
    reading = false;
  }

  return {
    refresh: () => void refresh(),
    moveTo(point: Point) {
      place = point;
      void refresh();
    },
  };
}
