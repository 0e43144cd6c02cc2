// Keeps `tunnel.closed`, the solvers' mask, up to date. Only shaders write it: the host sends strokes and bodies.
import { storageBuffer } from '../common/resources.js';
import { createSummary } from '../common/summary.js';
import { LENGTH, type Mark } from './scene.js';
import type { Tunnel } from './tunnel.js';

const STROKES_A_BATCH = 64;

/** As mask.wgsl's `Stroke`, in metres. */
const strokeOf = ({ from, to, radius, erases }: Mark) => [
  ...[from, to].flatMap(([x, y]) => [LENGTH * x, y]),
  LENGTH * radius,
  erases ? 1 : 0,
];

export async function createMask(device: GPUDevice, tunnel: Tunnel) {
  const { closed, lastClosed, cells } = tunnel;
  const walls = storageBuffer(device, 'walls', cells);
  const strokes = storageBuffer(device, 'strokes', 2 + 6 * STROKES_A_BATCH);
  const links = storageBuffer(device, 'links between cells', 1 + cells);
  const inlet = storageBuffer(device, 'open rows of the inlet', tunnel.size[1]);
  const [inletSummary, paint, ...passes] = await Promise.all([
    createSummary(device, inlet),
    tunnel.maskPass('paint', [undefined, walls, strokes]),
    tunnel.maskPass('cover', [closed, walls]),
    tunnel.maskPass('linkRows', [closed, links]),
    tunnel.maskPass('joinRows', [closed, links]),
    tunnel.maskPass('closePockets', [closed, links, inlet]),
  ]);
  let painted = { marks: [] as Mark[], count: 0 };
  let covered = '';

  /** Paints the marks that are new. Each batch has its own submit, since they share a buffer. */
  function paintWalls(marks: Mark[]): boolean {
    const replaced = marks !== painted.marks;
    if (!replaced && painted.count === marks.length) return false;
    let first = replaced ? 0 : painted.count;
    do {
      const batch = marks.slice(first, first + STROKES_A_BATCH);
      device.queue.writeBuffer(strokes, 0, new Float32Array([batch.length, 0, ...batch.flatMap(strokeOf)]));
      const encoder = device.createCommandEncoder();
      if (first === 0) encoder.clearBuffer(walls);
      paint(encoder);
      device.queue.submit([encoder.finish()]);
      first += STROKES_A_BATCH;
    } while (first < marks.length);
    painted = { marks, count: marks.length };
    return true;
  }

  return {
    /** Its maximum is 0 if the whole inlet is cut off from the outlet. */
    inletSummary,

    /** Records a new mask if a mark or a body's place has changed, and says whether. Set the tunnel's params first. */
    encode(encoder: GPUCommandEncoder, marks: Mark[], places: number[][]): boolean {
      if (!paintWalls(marks) && String(places) === covered) return false;
      covered = String(places);
      encoder.copyBufferToBuffer(closed, 0, lastClosed, 0, closed.size);
      for (const pass of passes) pass(encoder);
      return true;
    },

    destroy: () => [walls, strokes, links, inlet, inletSummary].forEach((owned) => owned.destroy()),
  };
}
