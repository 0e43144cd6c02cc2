// Runs several solvers on one system, one after another, and records each residual against iteration and time.
import { GridsolveError, type Field, type SolveReport, type SolveResult, type Solver } from 'gridsolve';

export interface Entrant {
  name: string;
  createSolver(): Promise<Solver>;
}

export interface RaceRules {
  rhs: Field;
  /** The solution, where it is known. */
  exact?: ArrayLike<number>;
  rtol: number;
  /** For each entrant's solve. */
  timeLimitMs: number;
  signal: AbortSignal;
}

export interface Step {
  iteration: number;
  ms: number;
  /** Relative to the residual of the zero guess. */
  residual: number;
}

export interface Run {
  name: string;
  outcome: SolveResult['status'] | 'time-limit' | 'refused';
  steps: Step[];
  /** The `methodName` of what ran. */
  method?: string;
  setupMs?: number;
  solveMs?: number;
  /** Absent after a time limit or a refusal. */
  result?: SolveResult;
  /** max|x − x*| / max|x*|, where the rules know x*. */
  error?: number;
  /** The library's reason for a refusal. */
  refusal?: string;
}

// High enough that the time limit, which is the same for all, ends a slow run.
const MAX_ITERATIONS = 1_000_000;

/** Progress arrives in bursts, one for each read-back, so the iterations of a burst share its time evenly. */
function stepRecorder(initialResidual: number) {
  const start = performance.now();
  const steps: Step[] = [{ iteration: 0, ms: 0, residual: initialResidual > 0 ? 1 : 0 }];
  let timed = 0;
  function endBurst() {
    const last = steps.length - 1;
    const [from, to] = [steps[timed].ms, steps[last].ms];
    for (let i = timed + 1; i < last; i++) steps[i].ms = from + ((to - from) * (i - timed)) / (last - timed);
    timed = last;
  }
  function onProgress({ iteration, residual }: { iteration: number; residual: number }) {
    if (iteration === 0) return;
    if (timed === steps.length - 1) queueMicrotask(endBurst);
    steps.push({ iteration, ms: performance.now() - start, residual: residual / initialResidual });
  }
  return { steps, onProgress, elapsed: () => performance.now() - start };
}

function relativeError(values: ArrayLike<number>, exact: ArrayLike<number>): number {
  let [error, largest] = [0, 0];
  for (let i = 0; i < exact.length; i++) {
    error = Math.max(error, Math.abs(values[i] - exact[i]));
    largest = Math.max(largest, Math.abs(exact[i]));
  }
  return error && error / largest;
}

async function timeSolve(solver: Solver, { rhs, exact, rtol, timeLimitMs, signal }: RaceRules) {
  const warmUp = await solver.solve(rhs, { rtol, maxIterations: 1, signal });
  const [initialResidual] = warmUp.residuals;
  const method = methodName(warmUp);
  const { steps, onProgress, elapsed } = stepRecorder(initialResidual);
  const timeout = AbortSignal.timeout(timeLimitMs);
  try {
    const options = { rtol, maxIterations: MAX_ITERATIONS, onProgress, signal: AbortSignal.any([signal, timeout]) };
    const result = await solver.solve(rhs, options);
    // A Krylov method reports estimates as it runs, and the true residual only at the end.
    steps.splice(result.iterations + 1);
    if (initialResidual > 0) steps.at(-1)!.residual = result.residuals.at(-1)! / initialResidual;
    // That residual is known only now, so the curve ends at the time by which the runs are ranked.
    const solveMs = (steps.at(-1)!.ms = elapsed());
    return {
      outcome: result.status,
      method: methodName(result),
      steps,
      result,
      solveMs,
      error: exact && relativeError(result.solution, exact),
    };
  } catch (error) {
    if (!timeout.aborted || error !== timeout.reason) throw error;
    return { outcome: 'time-limit' as const, method, steps, solveMs: elapsed() };
  }
}

const isRefusal = (error: unknown): error is GridsolveError =>
  error instanceof GridsolveError && ['invalid-input', 'unsupported', 'out-of-memory'].includes(error.code);

/** Rejects if the race is aborted or the device is lost. A method that cannot take the system is a `'refused'` run. */
export async function runEntrant({ name, createSolver }: Entrant, rules: RaceRules): Promise<Run> {
  rules.signal.throwIfAborted();
  let solver: Solver | undefined;
  try {
    const start = performance.now();
    solver = await createSolver();
    const setupMs = performance.now() - start;
    return { name, setupMs, ...(await timeSolve(solver, rules)) };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { name, outcome: 'refused', steps: [], refusal: error.message };
  } finally {
    solver?.destroy();
  }
}

/** The run that converged soonest, if any did: by its solve alone, or with its set-up. */
export function winner(runs: Run[], { withSetup = false } = {}): Run | undefined {
  const time = ({ setupMs, solveMs }: Run) => solveMs! + (withSetup ? setupMs! : 0);
  return runs.filter(({ outcome }) => outcome === 'converged').sort((a, b) => time(a) - time(b))[0];
}

/** The method that ran, with its preconditioner, which tells what 'auto' chose. */
export const methodName = ({ method, preconditioner = 'none' }: SolveReport) =>
  preconditioner === 'none' ? method : `${method} + ${preconditioner}`;
