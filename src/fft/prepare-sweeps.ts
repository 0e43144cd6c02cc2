// Turns sweeps into launches. A line that fits stays in workgroup memory, and on the CPU in the cache. Otherwise each
// stage is a pass through scratch, over as many lines at a time as the scratch holds.
import { bytesPerValue, type Scope, type Vector } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import { residentLength } from './pass-kernels.js';
import { innerPass } from './pass.js';
import { planTransform } from './plan.js';
import { loadPlan, preparePass, residenceOf, TILE, type LoadedPlan } from './prepare-pass.js';
import { radicesFor } from './radices.js';
import { linesPerTransform, sweepEdges, type Sweep } from './sweep.js';
import { symmetryOf } from './symmetry.js';

type Run = (input: Vector, output: Vector) => void;

export interface PreparedSweep {
  /** Whether it can run within one vector even if it was not prepared to. */
  toleratesAliasing: boolean;
  run: Run;
}

/** The sweeps share their tables and two scratch vectors, each of at most `budget` values or else of one line. */
export function prepareSweeps(scope: Scope, precision: Precision, sweeps: Sweep[], budget = Infinity): PreparedSweep[] {
  const { backend } = scope;
  const { tuning } = backend;
  // A machine with few threads gains more from scratch that stays in its cache than from long passes.
  const room = Math.min(budget, 2 ** 24, 2 ** 14 * tuning.threads, backend.maxVectorBytes / bytesPerValue(precision));
  const plans: Record<string, LoadedPlan> = {};
  const scratchLengths: number[] = [];
  const reserveScratch = (count: number, length: number) => {
    for (let i = 0; i < count; i++) scratchLengths[i] = Math.max(scratchLengths[i] ?? 0, length);
  };

  function prepareSweep(sweep: Sweep): PreparedSweep {
    const symmetry = symmetryOf(sweep.kind, sweep.length, sweep.inverse);
    const key = JSON.stringify(symmetry);
    const plan = (plans[key] ??= loadPlan(scope, precision, planTransform(symmetry, radicesFor(backend, precision))));
    const { stages, size } = plan;
    const lines = Math.ceil(sweep.count / linesPerTransform(sweep, symmetry, plan));
    const interleaved = sweep.source.inner > 1 && sweep.source.innerStride < sweep.source.step;
    const residence = residenceOf(backend, plan, precision, interleaved);

    const onCpu = backend.kind === 'cpu';
    if (onCpu) reserveScratch(2, residentLength(stages));
    if (onCpu || residence || stages.length === 1) {
      const across = interleaved ? (residence?.lines ?? Math.min(TILE, lines)) : 1;
      const pass = Object.assign(innerPass(stages, lines, across, size), ...sweepEdges(sweep, symmetry, plan, 0));
      // One buffer cannot be bound as both input and output, so a lone pass has a variant that binds it once.
      const variants: ReturnType<typeof preparePass>[] = [];
      for (const inPlace of sweep.inPlace) {
        variants[+inPlace] = preparePass(scope, precision, plan, { ...pass, inPlace }, residence);
      }
      return {
        toleratesAliasing: false,
        run: (input, output) => variants[+(input === output)](input, output, scratch[0], scratch[1]),
      };
    }

    const fitting = Math.max(1, Math.floor(room / (2 * size)));
    const across = interleaved ? Math.min(TILE, tuning.threads, lines, fitting) : 1;
    const tiles = Math.ceil(lines / across);
    const chunks = Math.ceil(tiles / Math.floor(fitting / across));
    const chunk = across * Math.ceil(tiles / chunks);
    reserveScratch(Math.min(2, stages.length - 1), 2 * size * chunk);
    const steps: Run[] = [];
    for (let from = 0; from < lines; from += chunk) {
      const [shared, opening, closing] = sweepEdges(sweep, symmetry, plan, from);
      stages.forEach((stage, i) => {
        const last = i === stages.length - 1;
        const inner = innerPass([stage], Math.min(chunk, lines - from), across, size);
        const run = preparePass(scope, precision, plan, {
          ...inner,
          ...shared,
          ...(!i && opening),
          ...(last && closing),
        });
        steps.push((input, output) => run(i ? scratch[(i - 1) % 2] : input, last ? output : scratch[i % 2]));
      });
    }
    return {
      // A real line and its spectrum differ in length, so one chunk's output would run into the next one's input.
      toleratesAliasing: chunks === 1 || sweep.kind !== 'real',
      run: (input, output) => steps.forEach((step) => step(input, output)),
    };
  }

  const prepared = sweeps.map(prepareSweep);
  const scratch = scratchLengths.map((length) => scope.vector(precision, length));
  return prepared;
}
