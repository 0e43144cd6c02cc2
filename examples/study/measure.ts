// Times one case on one context. The page calls this for the GPU, and the worker for the CPU.
import { createPoissonSolver, GridsolveError, type Context, type Solver } from 'gridsolve';
import { ERROR_LIMITS, modelError, modelRhs } from './model-problem.js';
import { METHODS, type Case, type Settings } from './settings.js';
import { spreadOf, type Spread } from './statistics.js';
import { cpuTrial, gpuTrial, PHASES, timed, type Phase, type PhaseTimes, type Trial } from './trial.js';

export interface Measurement extends Case {
  /** Only an `'ok'` case has times. */
  status: 'ok' | 'wrong-answer' | 'too-slow' | 'refused' | 'skipped';
  note?: string;
  iterations?: number;
  /** The largest of all the answers that were timed. */
  error?: number;
  /** The first set-up, which also compiles whatever the context has not met before. */
  firstSetupMs?: number;
  ms: Partial<Record<Phase, Spread>>;
}

export type Effort = Pick<Settings, 'repeats' | 'limitSeconds'>;

// Browsers round their clocks to 0.1 ms or more, so a sample of quick work is the mean of as many runs as fill this time.
const SAMPLE_MS = 20;
// For caches, the clocks of the chips, and the JavaScript compiler.
const WARM_UP_MS = 150;
// Windows resets a GPU that one submit keeps busy for 2 s.
const LONGEST_REPLAY_MS = 500;

async function sample(repeats: number, run: () => Promise<PhaseTimes>, signal?: AbortSignal) {
  async function runsIn(ms: number) {
    const end = performance.now() + ms;
    const runs: PhaseTimes[] = [];
    do {
      signal?.throwIfAborted();
      runs.push(await run());
    } while (performance.now() < end);
    return runs;
  }
  await runsIn(WARM_UP_MS);
  const samples: PhaseTimes[][] = [];
  while (samples.length < repeats) samples.push(await runsIn(SAMPLE_MS));
  const mean = (runs: PhaseTimes[], phase: Phase) => runs.reduce((sum, ms) => sum + ms[phase]!, 0) / runs.length;
  const spreads: Measurement['ms'] = {};
  for (const phase of PHASES.filter((phase) => phase in samples[0][0])) {
    spreads[phase] = spreadOf(samples.map((runs) => mean(runs, phase)));
  }
  return spreads;
}

/** Undefined where the solve takes longer than the limit. */
async function solveWithinLimit(trial: Trial, limitSeconds: number, signal?: AbortSignal) {
  const timeout = AbortSignal.timeout(Math.ceil(1000 * limitSeconds));
  try {
    const answer = await trial.solve(AbortSignal.any(signal ? [signal, timeout] : [timeout]));
    return answer.ms.solve! <= 1000 * limitSeconds ? answer : undefined;
  } catch (error) {
    if (!timeout.aborted || error !== timeout.reason) throw error;
  }
}

/** Times the solves of a trial, and checks the answer of every one. */
export async function measureSolves(
  trial: Trial,
  subject: Case,
  effort: Effort,
  signal?: AbortSignal,
): Promise<Measurement> {
  const first = await solveWithinLimit(trial, effort.limitSeconds, signal);
  if (!first) return { ...subject, status: 'too-slow', note: `A solve takes over ${effort.limitSeconds} s.`, ms: {} };

  const { iterations, status } = first.report;
  const limit = ERROR_LIMITS[subject.precision];
  let error = 0;
  const check = (answer: { ms: PhaseTimes; solution: ArrayLike<number> }) => {
    error = Math.max(error, modelError(subject.size, answer.solution));
    return answer.ms;
  };
  check(first);
  const ms = error <= limit ? await sample(effort.repeats, () => trial.solve(signal).then(check), signal) : {};
  if (!(error <= limit)) {
    const note = `The error, ${error.toExponential(1)}, is not within ${limit.toExponential()}; the solver's status was '${status}'.`;
    return { ...subject, status: 'wrong-answer', note, iterations, error, ms: {} };
  }

  const measurement: Measurement = { ...subject, status: 'ok', iterations, error, ms };
  const { replay } = trial;
  if (!replay) return measurement;
  if (ms.solve!.median > LONGEST_REPLAY_MS) return { ...measurement, note: 'No device time: too long for one submit.' };
  const { device } = await sample(effort.repeats, () => replay(iterations).then(check), signal);
  if (!(error <= limit)) return { ...measurement, note: 'No device time: the recorded solve missed the error limit.' };
  return { ...measurement, error, ms: { ...ms, device } };
}

export async function measure(
  context: Context,
  subject: Case,
  effort: Effort,
  signal?: AbortSignal,
): Promise<Measurement> {
  const { size, method, precision } = subject;
  const setUp = () =>
    createPoissonSolver(context, { grid: { size: [size, size] } }, { ...METHODS[method].options, precision });
  let solver: Solver | undefined;
  let trial: Trial | undefined;
  async function timeSetUp() {
    solver?.destroy();
    const [setup, created] = await timed(setUp);
    solver = created;
    return { setup };
  }
  try {
    const { setup: firstSetupMs } = await timeSetUp();
    const rhs = modelRhs(size, precision);
    trial = context.device ? gpuTrial(solver!, rhs, context.device, precision) : cpuTrial(solver!, rhs);
    const measurement = await measureSolves(trial, subject, effort, signal);
    if (measurement.status !== 'ok') return measurement;
    const { setup } = await sample(effort.repeats, timeSetUp, signal);
    return { ...measurement, firstSetupMs, ms: { setup, ...measurement.ms } };
  } catch (error) {
    if (!(error instanceof GridsolveError && ['unsupported', 'out-of-memory'].includes(error.code))) throw error;
    return { ...subject, status: 'refused', note: error.message, ms: {} };
  } finally {
    trial?.destroy?.();
    solver?.destroy();
  }
}
