// A step's solve, (S + w·shift / unit)·x = b, by the engine of the shifted problem. It goes from one padded vector to
// the lane's x with no host, as a solver's `encode` does, and enters its report in the journal.
import type { Scope, Vector } from '../backend/backend.js';
import { innerPrecision, UNIT_ROUNDOFF } from '../base/precision.js';
import { encodedRequest, type Engine } from '../solver/engine.js';
import { recordCertificate } from '../solver/live.js';
import { createTransfer } from '../solver/transfer.js';
import { flat } from '../vectors/flat.js';
import { aimKernel } from './journal-kernels.js';
import type { Journal } from './journal.js';
import { absorbKernel } from './kernels.js';

/** How hard a step's solves try. */
export interface Effort {
  iterations: number;
  /** Whether they stop on the device at the precision's limit. If not, the count is exact. */
  settles: boolean;
  /** Whether their errors are estimated, and noted in the journal. */
  judged: boolean;
}

/** How the solution x changes the state: see shaders/stepping/absorb.wgsl. */
export interface Use {
  u: Vector;
  q?: Vector;
  lost?: Vector;
  keep: number;
  gain: number;
  /** The slot of `peaks` with the size of what x is added to. A rounding of that is accurate enough. */
  slot: number;
}

export interface ShiftedSolve {
  /** For the scheme to raise before each solve. peaks[SIZE] is max|u|, against which the error is judged. */
  peaks: Vector;
  /** Each solve starts from its own result of the step before, which `guess` keeps. */
  prepare(use: Use): { guess: Vector; run(b: Vector, effort: Effort): void };
}

/** The share of a rounding that a solve may leave. Such errors are alike from step to step, so they add up. */
const LEFTOVER = 1 / 4;

/** `unit` is that of S. */
export function createShiftedSolve(scope: Scope, engine: Engine, unit: number, journal: Journal): ShiftedSolve {
  const { backend, working, precision, system, length, assessment } = engine;
  const { method, layout } = system;
  const { lane, iteration } = engine.solving;
  const inner = innerPrecision(working);
  // Padded vectors count as dense data with no margins, so that they get the driver's scaling and nothing else.
  const transfer = createTransfer(scope, working, {
    layout: { size: [layout.pitch, layout.size[1], layout.size[2]], pitch: layout.pitch, margin: [0, 0, 0] },
    unit: system.unit / unit,
    method,
    live: system.live,
  });
  const [counted, settling] = [0, 1].map((settles) => scope.upload(inner, encodedRequest(transfer, working, settles)));
  const [peaks, report] = [scope.vector(inner, 8, 'peaks of the state'), scope.vector(inner, 4, 'report of a solve')];
  const aim = (slot: number, after: boolean) =>
    scope.kernel(aimKernel, inner, { threads: 1, share: LEFTOVER * UNIT_ROUNDOFF[precision], slot, after });
  const widen = aim(0, true);
  const { state } = lane;

  function iterate({ iterations, settles, judged }: Effort): void {
    const watched = settles || judged;
    iteration.start(watched);
    if (settles && transfer.dropGuess) {
      transfer.dropGuess(lane);
      iteration.start(watched);
    }
    iteration.run({ first: 0, count: iterations, watched });
  }

  return {
    peaks,
    prepare({ u, q, lost, keep, gain, slot }) {
      const guess = scope.vector(working, length, 'last increment');
      const setGoal = aim(slot, false);
      const absorb = scope.kernel(absorbKernel, working, {
        ...flat(scope, length),
        keep,
        gain,
        WAVE: !!q,
        CARRIES: !!lost,
      });
      const run = (rhs: Vector, effort: Effort) => {
        const { settles, judged } = effort;
        if (judged) recordCertificate(engine);
        transfer.load(lane, { rhs, guess, request: settles ? settling : counted, bare: true }, settles || judged);
        setGoal({ state, peaks });
        backend.guarded(state, () => iterate(effort));
        iteration.finish?.();
        absorb({ state, x: lane.x, guess, u, q, lost });
        if (judged && method.rule.kind !== 'correction') iteration.check?.();
        widen({ state, peaks });
        if (!judged) return;
        assessment.run(lane, iteration.trialStep, report);
        journal.note(state, report);
      };
      return { guess, run };
    },
  };
}
