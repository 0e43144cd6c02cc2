// One pass as a launch, and the shape of its workgroups.
import portText from '../../shaders/fft/port.wgsl?text';
import stageText from '../../shaders/fft/stage.wgsl?text';
import { bytesPerValue, type Backend, type Scope, type Vector } from '../backend/backend.js';
import { offsetsOf } from '../backend/gpu/reflect.js';
import type { Precision } from '../base/precision.js';
import { passKernel } from './pass-kernels.js';
import { passSource, type Residence } from './pass-source.js';
import type { Pass } from './pass.js';
import type { Plan } from './plan.js';
import type { Stage } from './stages.js';

/** Several workgroups of this size share a compute unit, so one grows past it only to hold its fewest lines. */
const MODEST = { bytes: 16384, invocations: 256 };
/** A larger workgroup would leave a thread 64 registers, too few for a butterfly. */
const MOST_INVOCATIONS = 512;

/** Neighbouring lines along y or z that are taken together: 16 fill a cache line, and 4 a memory transaction. */
export const TILE = 16;
const NARROWEST_TILE = 4;

/** A plan with its tables on the backend. */
export interface LoadedPlan extends Plan {
  tables: { factors: Vector; stages: Vector };
}

const PORT = offsetsOf(portText);
const STAGE = offsetsOf(stageText);

/** A struct as the words of its WGSL namesake, which has no gaps. */
const wordsOf = (layout: Record<string, number>, struct: object) =>
  Object.keys(layout).flatMap((name) => (struct as Record<string, number | number[]>)[name]);

/** The threads of one line. */
const slotsOf = (stages: Stage[]) => Math.max(...stages.map(({ butterflies }) => butterflies));

export function loadPlan(scope: Scope, precision: Precision, plan: Plan): LoadedPlan {
  const words = plan.stages.flatMap((stage) => wordsOf(STAGE, stage));
  return {
    ...plan,
    tables: { factors: scope.upload(precision, plan.table.compute()), stages: scope.upload('u32', words) },
  };
}

/** How a workgroup would hold the plan's lines, if the backend uses workgroup memory and has enough of it. */
export function residenceOf(
  { tuning, workgroup }: Backend,
  { stages, size }: Plan,
  precision: Precision,
  interleaved: boolean,
): Residence | undefined {
  const slots = slotsOf(stages);
  const linesWithin = ({ bytes, invocations }: typeof MODEST) =>
    Math.min(bytes / (2 * size * bytesPerValue(precision)), Math.min(invocations, MOST_INVOCATIONS) / slots);
  // The memory is declared in whole rows of 16 complex values.
  const fitting = linesWithin({ ...workgroup, bytes: workgroup.bytes - (workgroup.bytes % 256) });
  const fewest = interleaved ? NARROWEST_TILE : 1;
  if (!tuning.workgroupMemory || stages.length === 1 || fitting < fewest) return undefined;
  const wanted = Math.min(linesWithin(MODEST), Math.max(interleaved ? TILE : 1, MODEST.invocations / 2 / slots));
  return { size, interleaved, lines: 2 ** Math.floor(Math.log2(Math.min(fitting, Math.max(fewest, wanted)))) };
}

/** `input` is not bound if the pass is in place. `resident` and `spare` are the CPU's workgroup memory. */
export function preparePass(scope: Scope, precision: Precision, plan: LoadedPlan, pass: Pass, residence?: Residence) {
  const { stages, lines, across, inPlace } = pass;
  const slots = slotsOf(stages);
  const modes = stages.map(({ mode }) => mode);
  const forShader = scope.backend.kind !== 'cpu' && {
    prologue: passSource({ modes, df64: precision === 'df64', inPlace, residence }),
    GROUP: residence ? residence.lines * slots : 64,
    sourcePort: wordsOf(PORT, pass.source),
    targetPort: wordsOf(PORT, pass.target),
    firstStage: plan.stages.indexOf(stages[0]),
    slots,
  };
  // A launch moves only its own lines.
  const bytesPerThread = 2 * bytesPerValue(precision) * Math.min(...modes.map(({ radix }) => radix));
  const kernel = { ...passKernel, bytesPerThread, updates: inPlace ? (['output'] as const) : [] };
  const threads = across * Math.ceil(lines / across) * slots;
  const launch = scope.kernel(kernel, precision, { ...pass, ...forShader, threads });
  const { factors, stages: table } = plan.tables;
  return (input: Vector, output: Vector, resident?: Vector, spare?: Vector) =>
    launch({ factors, stages: table, input: inPlace ? undefined : input, output, resident, spare });
}
