import type { Point } from '../common/brush.js';
import { readBack } from '../common/read-back.js';
import { addReadout } from '../common/readout.js';
import type { Physics } from './physics.js';
import type { Fields } from './scene.js';

export interface Shown {
  device: GPUDevice;
  physics: Physics;
  fields: Fields;
  values: GPUBuffer;
}

/** Shows the value of the cell where the brush is, or was last. One read of four bytes is in flight at a time. */
export function createProbe(shown: () => Shown | undefined) {
  const readout = addReadout('probe', 'Under the pointer');
  let place: Point = [0.5, 0.5];
  let [wanted, reading] = [false, false];

  async function read() {
    const now = shown();
    if (!now) return readout.show('–');
    const { size, wall } = now.fields;
    const [i, j] = place.map((fraction) => Math.min(size - 1, Math.floor(fraction * size)));
    const note = `x ${((100 * (i + 0.5)) / size).toFixed(1)}, y ${((100 * (j + 0.5)) / size).toFixed(1)} cm`;
    if (wall[i + size * j]) return readout.show(now.physics.paints.wall, { note });
    const value = (await readBack(now.device, now.values, i + size * j, 1))[0] + now.physics.offset;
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
