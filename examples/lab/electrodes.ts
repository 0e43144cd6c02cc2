import type { Point } from '../common/brush.js';
import { centreOf, FAR, forEachAround } from './distances.js';
import type { Fields } from './scene.js';

/** Connected strokes of one value. */
export interface Electrode {
  value: number;
  cells: number[];
  /** It touches another value, or the grounded edge, so its charge grows without bound as the grid is refined. */
  shorted: boolean;
}

/** The largest come first. */
export function findElectrodes({ size, electrode: isHeld, voltage, frame }: Fields): Electrode[] {
  const seen = new Uint8Array(isHeld.length);
  const found: Electrode[] = [];
  for (let start = isHeld.indexOf(1); start >= 0; start = isHeld.indexOf(1, start + 1)) {
    if (seen[start]) continue;
    const electrode = { value: voltage[start], cells: [start], shorted: false };
    seen[start] = 1;
    let neighbours: number;
    function spread(other: number) {
      neighbours++;
      if (!isHeld[other]) return;
      if (voltage[other] !== electrode.value) electrode.shorted = true;
      else if (!seen[other]++) electrode.cells.push(other);
    }
    for (const cell of electrode.cells) {
      neighbours = 0;
      forEachAround(cell, size, 1, spread);
      if (neighbours < 9 && frame === 'grounded' && electrode.value !== 0) electrode.shorted = true;
    }
    found.push(electrode);
  }
  return found.sort((a, b) => b.cells.length - a.cells.length);
}

/** One electrode's part of `metal`, the distance to them all. */
export function distanceTo({ cells }: Electrode, metal: Float32Array, size: number): Float32Array {
  const distance = new Float32Array(metal.length).fill(FAR);
  const copy = (cell: number) => (distance[cell] = Math.abs(metal[cell]));
  for (const cell of cells) if (metal[cell] > -2) forEachAround(cell, size, FAR - 1, copy);
  for (const cell of cells) distance[cell] = metal[cell];
  return distance;
}

/** A place for a label: deep in the electrode, and near its middle. */
export function middleOf({ cells }: Electrode, metal: Float32Array, size: number): Point {
  const place = (cell: number) => centreOf(cell, size);
  const [x, y] = [0, 1].map((axis) => cells.reduce((sum, cell) => sum + place(cell)[axis], 0) / cells.length);
  let [best, least] = [cells[0], Infinity];
  for (const cell of cells) {
    const [i, j] = place(cell);
    const cost = Math.hypot(i - x, j - y) + (2 * metal[cell]) / size;
    if (cost < least) [best, least] = [cell, cost];
  }
  return place(best);
}
