// Turns sweeps into launches. A line that fits stays in workgroup memory; otherwise each stage is a pass through
// scratch, over as many lines at a time as the scratch holds.
import portLayout from '../../shaders/fft/port.wgsl?layout';
import stageLayout from '../../shaders/fft/stage.wgsl?layout';
import { bytesPerValue, type Scope, type Vector } from '../backend/backend.js';
import type { Precision } from '../precision.js';
import { passKernel } from './pass-kernel.js';
import { passSource, type Residence } from './pass-source.js';
import { innerPass, type Pass } from './pass.js';
import { planTransform, type Plan } from './plan.js';
import { radicesFor } from './radices.js';
import { linesPerTransform, sweepEdges, type Sweep } from './sweep.js';
import { symmetryOf } from './symmetry.js';

export interface PreparedSweep {
  /** Passes over the data. */
  passes: number;
  /** Whether it can run within one vector even if it was not prepared to. */
  toleratesAliasing: boolean;
  run(input: Vector, output: Vector): void;
}

const WORKGROUP_BYTES = 16384;
const WORKGROUP_THREADS = 256;
/** Neighbouring lines along y or z that are taken together: 16 fill a cache line, and 4 a memory transaction. */
const TILE = 16;
const NARROWEST_TILE = 4;

const wordsOf = (layout: Record<string, number>, struct: object) =>
  Object.keys(layout).flatMap((name) => (struct as Record<string, number | number[]>)[name]);

const slotsOf = ({ stages }: Pick<Plan, 'stages'>) => Math.max(...stages.map(({ butterflies }) => butterflies));

function residenceOf(plan: Plan, precision: Precision, interleaved: boolean): Residence | undefined {
  const { size } = plan;
  const slots = slotsOf(plan);
  const fitting = Math.min(WORKGROUP_BYTES / (2 * size * bytesPerValue(precision)), WORKGROUP_THREADS / slots);
  if (size === 0 || fitting < (interleaved ? NARROWEST_TILE : 1)) return undefined;
  const wanted = Math.max(interleaved ? TILE : 1, 128 / slots);
  return { size, interleaved, lines: 2 ** Math.floor(Math.log2(Math.min(fitting, wanted))) };
}

/** The sweeps share their tables and two scratch vectors, each of at most `budget` values or else of one line. */
export function prepareSweeps(scope: Scope, precision: Precision, sweeps: Sweep[], budget = 2 ** 24): PreparedSweep[] {
  const { backend } = scope;
  const { tuning } = backend;
  // A machine with few threads gains more from scratch that stays in its cache than from long passes.
  budget = Math.min(budget, 2 ** 14 * tuning.threads, backend.maxVectorBytes / bytesPerValue(precision));
  const plans = new Map<string, { plan: Plan; factors: Vector; stages: Vector }>();
  const scratchLengths: number[] = [];

  function preparePass(pass: Pass, firstStage: number, across: number, residence?: Residence) {
    const slots = slotsOf(pass);
    const modes = pass.stages.map(({ mode }) => mode);
    const shape = { modes, df64: precision === 'df64', inPlace: pass.inPlace, residence };
    const onDevice = backend.kind === 'webgpu' && {
      ...{ firstStage, across, slots, prologue: passSource(shape), GROUP: residence ? residence.lines * slots : 64 },
      ...{ sourcePort: wordsOf(portLayout, pass.source), targetPort: wordsOf(portLayout, pass.target) },
    };
    // A launch moves only its own lines.
    const bytesPerThread = 2 * bytesPerValue(precision) * Math.max(...modes.map(({ radix }) => radix));
    const kernel = { ...passKernel, bytesPerThread, updates: pass.inPlace ? (['output'] as const) : [] };
    const threads = across * Math.ceil(pass.lines / across) * slots;
    return scope.kernel(kernel, precision, { ...pass, ...onDevice, threads });
  }

  const prepared = sweeps.map((sweep): PreparedSweep => {
    const symmetry = symmetryOf(sweep.kind, sweep.length, sweep.inverse);
    const key = JSON.stringify(symmetry);
    if (!plans.has(key)) {
      const plan = planTransform(symmetry, radicesFor(backend, precision));
      const words = plan.stages.flatMap((stage) => wordsOf(stageLayout, stage));
      plans.set(key, {
        plan,
        factors: scope.upload(precision, plan.table.compute()),
        stages: scope.upload('u32', words),
      });
    }
    const { plan, ...tables } = plans.get(key)!;
    const { stages, size } = plan;
    const lines = Math.ceil(sweep.count / linesPerTransform(sweep, symmetry, plan));
    const interleaved = sweep.source.inner > 1 && sweep.source.innerStride < sweep.source.step;
    const residence = tuning.workgroupMemory ? residenceOf(plan, precision, interleaved) : undefined;
    const groups = residence ? [stages] : stages.map((stage) => [stage]);
    const single = groups.length === 1;

    const fitting = single ? lines : Math.max(1, Math.floor(budget / (2 * size)));
    const across = interleaved ? (residence?.lines ?? Math.min(TILE, tuning.threads, lines, fitting)) : 1;
    const tiles = Math.ceil(lines / across);
    const chunks = single ? 1 : Math.ceil(tiles / Math.floor(fitting / across));
    const chunk = across * Math.ceil(tiles / chunks);
    groups.slice(1, 3).forEach((_, i) => (scratchLengths[i] = Math.max(scratchLengths[i] ?? 0, 2 * size * chunk)));

    const steps: PreparedSweep['run'][] = [];
    for (let from = 0; from < lines; from += chunk) {
      const [shared, opening, closing] = sweepEdges(sweep, symmetry, plan, from);
      groups.forEach((group, position) => {
        const last = position === groups.length - 1;
        const inner = innerPass(group, Math.min(chunk, lines - from), across, size);
        const pass = { ...inner, ...shared, ...(position ? {} : opening), ...(last ? closing : {}) };
        // One buffer cannot be bound as both input and output, so a lone pass has a variant that binds it once.
        const [apart, within] = [false, true].map((inPlace) =>
          (single ? sweep.inPlace.includes(inPlace) : !inPlace)
            ? preparePass({ ...pass, inPlace }, position, across, residence)
            : undefined,
        );
        steps.push((source, target) => {
          const input = position ? scratch[(position - 1) % 2] : source;
          const output = last ? target : scratch[position % 2];
          if (input === output) within!({ output, ...tables });
          else apart!({ input, output, ...tables });
        });
      });
    }
    return {
      passes: groups.length,
      toleratesAliasing: !single && (chunks === 1 || sweep.kind !== 'real'),
      run: (input, output) => steps.forEach((step) => step(input, output)),
    };
  });
  const scratch = scratchLengths.map((length) => scope.vector(precision, length));
  return prepared;
}
