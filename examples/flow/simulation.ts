// Stable fluids: advect the velocity, project it, and carry the smoke along.
import type { Gpu } from '../common/session.js';
import { createSummary } from '../common/summary.js';
import { closedCells } from './obstacles.js';
import { createProjection } from './projection.js';
import { DENSITY, JACOBI_SWEEPS, type Scene } from './scene.js';
import { createTunnel } from './tunnel.js';

/** The wind crosses at most this many cells in a step. Beyond that, the flow runs in slow motion. */
const MOST_CELLS_A_STEP = 2;

/** An even wind, with one upward gust that sets a symmetric wake swinging. */
function initialVelocity([nx, ny]: number[], wind: number) {
  const gust = (cell: number) => 0.4 * Math.exp(-((((cell % nx) / nx - 0.3) / 0.05) ** 2));
  return new Float32Array(2 * nx * ny).map((_, i) => wind * (i % 2 ? gust(i >> 1) : 1));
}

export type Simulation = Awaited<ReturnType<typeof createSimulation>>;

export async function createSimulation(gpu: Gpu, scene: Scene, rows: number) {
  const { device } = gpu;
  const tunnel = createTunnel(device, rows);
  const { velocity, advected, source, smoke, nextSmoke, derived } = tunnel;
  let closed = closedCells(scene.marks, tunnel.size);
  device.queue.writeBuffer(tunnel.closed, 0, closed);
  device.queue.writeBuffer(velocity, 0, initialVelocity(tunnel.size, scene.wind));

  const projections = {
    multigrid: await createProjection(gpu, tunnel, 'multigrid', closed),
    jacobi: await createProjection(gpu, tunnel, 'jacobi', closed),
  };
  const [advectVelocity, findSource, fillSmoke, advectSmoke, speed, vorticity, sourceSummary] = await Promise.all([
    tunnel.pass('advectVelocity', [velocity, advected]),
    tunnel.pass('pressureSource', [advected, source]),
    tunnel.pass('fillSmoke', [undefined, undefined, smoke]),
    tunnel.pass('advectSmoke', [velocity, smoke, nextSmoke]),
    tunnel.pass('speed', [velocity, derived]),
    tunnel.pass('vorticity', [velocity, derived]),
    createSummary(device, source),
  ]);
  const summaries = [sourceSummary, projections.multigrid.summary, projections.jacobi.summary];
  let timeStep = 0;
  let time = 0;

  return {
    rows,
    size: tunnel.size,
    projections,

    /** Whether walls close the whole inlet off from the outlet. */
    isBlocked: () => closed.every((value, cell) => value === 1 || cell % tunnel.size[0] > 0),

    async updateObstacles() {
      closed = closedCells(scene.marks, tunnel.size);
      device.queue.writeBuffer(tunnel.closed, 0, closed);
      await Promise.all(Object.values(projections).map((projection) => projection.setSolid(closed)));
    },

    encodeStep(encoder: GPUCommandEncoder, seconds: number) {
      timeStep = Math.min(seconds, (MOST_CELLS_A_STEP * tunnel.spacing) / scene.wind);
      tunnel.setParams(timeStep, scene.wind);
      if (time === 0) fillSmoke(encoder);
      time += timeStep;
      advectVelocity(encoder);
      findSource(encoder);
      projections.multigrid.encode(encoder, scene.iterations);
      projections.jacobi.encode(encoder, JACOBI_SWEEPS);
      encoder.copyBufferToBuffer(projections[scene.driver].velocity, 0, velocity, 0, velocity.size);
      advectSmoke(encoder);
      encoder.copyBufferToBuffer(nextSmoke, 0, smoke, 0, smoke.size);
    },

    /** Records what the scene's view needs, and returns the buffer to draw. */
    encodeView(encoder: GPUCommandEncoder): GPUBuffer {
      if (scene.view === 'smoke') return smoke;
      if (scene.view === 'pressure') return projections[scene.driver].pressure;
      ({ speed, vorticity })[scene.view](encoder);
      return derived;
    },

    encodeMeasurement: (encoder: GPUCommandEncoder) => summaries.forEach((summary) => summary.encode(encoder)),

    /** The root mean square of the divergence, in 1/s: before the solve, and after each method. */
    async readMeasurement() {
      const [pressureSource, multigrid, jacobi] = await Promise.all(summaries.map((summary) => summary.read()));
      return { time, before: (pressureSource.rms * timeStep) / DENSITY, multigrid: multigrid.rms, jacobi: jacobi.rms };
    },

    destroy() {
      for (const owned of [tunnel, sourceSummary, ...Object.values(projections)]) owned.destroy();
    },
  };
}
