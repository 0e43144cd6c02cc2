// Heat and waves: a step a frame, recorded into the frame's own encoder. No running frame waits for a value.
import { createHeatStepper, createWaveStepper, type PoissonProblem, type Stepper } from 'gridsolve';
import { storageBuffer } from '../common/resources.js';
import { untilAccepted } from './bodies.js';
import { createGauge } from './gauge.js';
import { HEAT_CAPACITY, PHYSICS, pose } from './physics.js';
import type { Playback } from './playback.js';
import { showClock, showDrive } from './readouts.js';
import { createSampler } from './sampler.js';
import type { Run, Stage } from './stage.js';

/** In 1/s: a wave loses about half its height in crossing the drum twice. */
const DAMPING = 60;

type Density = ReturnType<typeof pose>['density'];

const sameDensity = (a: Density, b: Density) =>
  typeof a === 'object' && typeof b === 'object' ? a.every((value, cell) => value === b[cell]) : a === b;

export function startEvolution(stage: Stage, study: 'heat' | 'wave', playback: Playback): Run {
  const { fields, values } = stage;
  const { context, device } = stage.gpu;
  const physics = PHYSICS[study];
  const source = storageBuffer(device, 'source', fields.size ** 2);
  const gauge = createGauge(stage, study, playback.pause);
  const samplerOf = createSampler();
  let posed: PoissonProblem;
  let stepper: Stepper | undefined;
  let built: { dt: number; density: Density; restarts: number } | undefined;
  let [stale, loadedRevision] = [false, -1];
  /** When the stepper took over, and the turns of the drive so far. */
  let [epoch, turns] = [0, 0];
  const time = () => epoch + (stepper?.time ?? 0);

  /** A stepper's dt and density are fixed, so a change of either hands the state to a new one. */
  async function keepUp() {
    const [dt, { restarts }] = [playback.dt(study), playback];
    const goesOn = built?.restarts === restarts;
    if (goesOn && built?.dt === dt && !stale) return;
    const { problem, changes, density } = pose(physics, fields);
    posed = problem;
    if (goesOn && built?.dt === dt && sameDensity(built.density, density)) return stepper!.update(changes);
    const state = goesOn ? await stepper!.advance(0) : undefined;
    const options = { dt, initial: state?.solution };
    const next = await (study === 'heat'
      ? createHeatStepper(context, problem, { ...options, capacity: HEAT_CAPACITY })
      : createWaveStepper(context, problem, { ...options, density, damping: DAMPING, velocity: state?.velocity }));
    [epoch, turns] = goesOn ? [time(), turns] : [0, 0];
    if (!goesOn) gauge.reset();
    stepper?.destroy();
    [stepper, built] = [next, { dt, density, restarts }];
  }

  const scaled = (field: Float32Array, factor: number) => field.map((value) => value * factor);

  /** The drum's pressures and clamps swing as a sine, which a step takes at its middle. */
  async function shake(steps: number) {
    const ahead = steps * built!.dt * playback.frequency.value;
    const swing = Math.sin(2 * Math.PI * (turns + ahead / 2));
    turns += ahead;
    device.queue.writeBuffer(source, 0, scaled(fields.source, swing * physics.scale.source));
    if (!fields.voltage.some(Boolean)) return;
    await stepper!.update(fields.bodies.rescale(swing * physics.scale.held));
    posed = { ...posed, ...fields.bodies.pose(swing * physics.scale.held) };
  }

  return {
    async frame(scene) {
      stale = fields.catchUp(scene) || stale;
      const before = stepper;
      await untilAccepted(fields, keepUp);
      const [start, unchanged] = [performance.now(), stepper === before && !stale];
      stale = false;
      const steps = playback.takeStep() ? 1 : 0;
      if (study === 'wave' && (steps || !unchanged)) await shake(steps);
      if (loadedRevision !== fields.revision || stepper !== before) {
        loadedRevision = fields.revision;
        if (study === 'heat') device.queue.writeBuffer(source, 0, scaled(fields.source, physics.scale.source));
        showDrive(fields.source.some(Boolean) || fields.voltage.some(Boolean));
      }

      const encoder = device.createCommandEncoder();
      stepper!.encode(encoder, { steps, source, output: values, report: steps ? gauge.report : undefined });
      if (steps) gauge.keepReport(encoder, time());
      stage.paint(encoder, gauge.range);
      device.queue.submit([encoder.finish()]);
      showClock(time(), built!.dt, playback.playing);

      if (playback.isDue()) stage.frames.animate();
      if (!playback.playing) return gauge.look();
      gauge.glance();
      if (unchanged) void device.queue.onSubmittedWorkDone().then(() => stage.record(performance.now() - start));
    },
    get hasResult() {
      return stepper !== undefined;
    },
    get sample() {
      return samplerOf(posed);
    },
    get suffix() {
      return `-${Number(time().toPrecision(6))}s`;
    },
    destroy() {
      for (const owned of [stepper, source, gauge]) owned?.destroy();
    },
  };
}
