// Stable fluids: move the bodies, advect the velocity, project it, and carry the smoke along.
import type { Gpu } from '../common/session.js';
import { createSummary } from '../common/summary.js';
import { BODY_NAMES, moveBody } from './bodies.js';
import { createMask } from './mask.js';
import { createProjection } from './projection.js';
import { createReport } from './report.js';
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
  device.queue.writeBuffer(velocity, 0, initialVelocity(tunnel.size, scene.wind));

  const mask = await createMask(device, tunnel);
  const report = createReport(device);
  const projections = {
    multigrid: await createProjection(gpu, tunnel, 'multigrid'),
    jacobi: await createProjection(gpu, tunnel, 'jacobi'),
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
  const summaries = [sourceSummary, projections.multigrid.summary, projections.jacobi.summary, mask.inletSummary];
  let timeStep = 0;
  let time = 0;
  let reportedAt = 0;

  return {
    device,
    rows,
    tunnel,
    projections,

    /** A report on a new mask costs several solves, as the solver first probes its cycle. So ask for few. */
    encodeStep(encoder: GPUCommandEncoder, seconds: number, reporting: boolean) {
      timeStep = Math.min(seconds, (MOST_CELLS_A_STEP * tunnel.spacing) / scene.wind);
      const bodies = BODY_NAMES.map((name) => moveBody(name, scene.bodies[name], seconds, timeStep));
      const places = bodies.map(({ place }) => place);
      tunnel.setParams(
        timeStep,
        scene.wind,
        bodies.flatMap(({ place, motion }) => [...place, ...motion]),
      );
      if (mask.encode(encoder, scene.marks, places)) {
        for (const projection of Object.values(projections)) projection.encodeNewMask(encoder);
      }
      if (time === 0) fillSmoke(encoder);
      time += timeStep;
      advectVelocity(encoder);
      findSource(encoder);
      projections.multigrid.encode(encoder, scene.iterations, reporting ? report.buffer : undefined);
      if (reporting) reportedAt = time;
      projections.jacobi.encode(encoder, JACOBI_SWEEPS);
      encoder.copyBufferToBuffer(projections[scene.driver].velocity, 0, velocity, 0, velocity.size);
      advectSmoke(encoder);
      encoder.copyBufferToBuffer(nextSmoke, 0, smoke, 0, smoke.size);
    },

    /** Records what a view needs, and returns the buffer to draw. */
    encodeView(encoder: GPUCommandEncoder, view: Scene['view']): GPUBuffer {
      if (view === 'smoke') return smoke;
      if (view === 'pressure') return projections[scene.driver].pressure;
      ({ speed, vorticity })[view](encoder);
      return derived;
    },

    encodeMeasurement: (encoder: GPUCommandEncoder) => [report, ...summaries].forEach((part) => part.encode(encoder)),

    /** The divergences are root means square, in 1/s: before the solve, and after each method. */
    async readMeasurement() {
      const [solved, pressureSource, multigrid, jacobi, inlet] = await Promise.all([
        report.read(),
        ...summaries.map((summary) => summary.read()),
      ]);
      return {
        time,
        before: (pressureSource.rms * timeStep) / DENSITY,
        multigrid: multigrid.rms,
        jacobi: jacobi.rms,
        blocked: inlet.max === 0,
        report: { ...solved, time: reportedAt },
      };
    },

    destroy() {
      for (const owned of [tunnel, mask, report, sourceSummary, ...Object.values(projections)]) owned.destroy();
    },
  };
}
