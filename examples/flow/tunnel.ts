// The buffers of one grid, and the compute passes over them.
import { computePipeline, computeStep, storageBuffer, uniformBuffer, type Step } from '../common/resources.js';
import advectSmoke from './advect-smoke.wgsl?raw';
import advectVelocity from './advect-velocity.wgsl?raw';
import advect from './advect.wgsl?raw';
import { BODY_NAMES } from './bodies.js';
import derived from './derived.wgsl?raw';
import divergence from './divergence.wgsl?raw';
import mask from './mask.wgsl?raw';
import pockets from './pockets.wgsl?raw';
import project from './project.wgsl?raw';
import { DENSITY, LENGTH } from './scene.js';
import shared from './tunnel.wgsl?raw';
import uncover from './uncover.wgsl?raw';

export const SMOKE_DETAIL = 3;
const WORKGROUP = 8;

/** `detail` is the number of threads along a cell's side. */
const PASSES = {
  advectVelocity: { code: advect + advectVelocity, entry: 'main', detail: 1 },
  advectSmoke: { code: advect + advectSmoke, entry: 'main', detail: SMOKE_DETAIL },
  fillSmoke: { code: advect + advectSmoke, entry: 'fill', detail: SMOKE_DETAIL },
  pressureSource: { code: divergence, entry: 'pressureSource', detail: 1 },
  divergence: { code: divergence, entry: 'main', detail: 1 },
  project: { code: project, entry: 'main', detail: 1 },
  uncover: { code: uncover, entry: 'main', detail: 1 },
  speed: { code: derived, entry: 'speed', detail: 1 },
  vorticity: { code: derived, entry: 'vorticity', detail: 1 },
};

/** The passes that write the mask, by their entry points. */
const MASK_PASSES = { paint: mask, cover: mask, linkRows: pockets, joinRows: pockets, closePockets: pockets };

export type Tunnel = ReturnType<typeof createTunnel>;

/** `rows` is a multiple of the workgroup's side, so that no shader needs a bounds check. */
export function createTunnel(device: GPUDevice, rows: number) {
  const size = [LENGTH * rows, rows];
  const cells = size[0] * size[1];
  const spacing = 1 / rows;
  const buffers = {
    params: uniformBuffer(device, 'tunnel', 8 + 8 * BODY_NAMES.length),
    closed: storageBuffer(device, 'closed cells', cells),
    lastClosed: storageBuffer(device, 'closed cells before the last change', cells),
    velocity: storageBuffer(device, 'velocity', 2 * cells),
    advected: storageBuffer(device, 'advected velocity', 2 * cells),
    source: storageBuffer(device, 'pressure source', cells),
    derived: storageBuffer(device, 'derived field', cells),
    smoke: storageBuffer(device, 'smoke', cells * SMOKE_DETAIL ** 2),
    nextSmoke: storageBuffer(device, 'advected smoke', cells * SMOKE_DETAIL ** 2),
  };

  return {
    size,
    cells,
    spacing,
    grid: { size, spacing, centering: 'cell' as const },
    ...buffers,
    setParams(timeStep: number, wind: number, bodies: number[]) {
      const values = [...size, spacing, timeStep, wind, DENSITY, SMOKE_DETAIL, 0, ...bodies];
      device.queue.writeBuffer(buffers.params, 0, new Float32Array(values));
    },
    /** `bindings` start at 2, with the velocity; one that the pass does not use is undefined. */
    async pass(name: keyof typeof PASSES, bindings: (GPUBuffer | undefined)[]): Promise<Step> {
      const { code, entry, detail } = PASSES[name];
      const pipeline = await computePipeline(device, shared + code, entry);
      const workgroups = size.map((count) => (count * detail) / WORKGROUP);
      return computeStep(device, pipeline, [buffers.params, buffers.closed, ...bindings], workgroups);
    },
    /** `bindings` start at 3. */
    async maskPass(entry: keyof typeof MASK_PASSES, bindings: (GPUBuffer | undefined)[]): Promise<Step> {
      const pipeline = await computePipeline(device, shared + MASK_PASSES[entry], entry);
      const workgroups = [entry === 'linkRows' ? 1 : size[0] / WORKGROUP, rows / WORKGROUP];
      return computeStep(device, pipeline, [buffers.params, undefined, undefined, ...bindings], workgroups);
    },
    destroy: () => Object.values(buffers).forEach((buffer) => buffer.destroy()),
  };
}
