// One system through the ranks: written out, solved and read back.
import { ERROR_LIMIT } from '../../base/precision.js';
import type { SolveReport } from '../../index.js';
import type { Job, Outcome } from '../engine.js';
import type { OpenFiles } from './open-file.js';
import { rankFailure, type Ranks } from './ranks.js';
import { routesFor } from './routes.js';
import type { System } from './slab.js';
import { readSolution } from './solution.js';
import { writeSystem } from './write-system.js';

/** The library's for a sparse system, which is all that PETSc knows of a plate, a mesh or a matrix. */
const SPARSE_LIMIT = 1e-2;
/** For the progress bar: about what a solve with no tolerance takes off the residual. */
const FULL_REDUCTION = 1e-16;

interface Verdict extends Pick<SolveReport, 'status' | 'method' | 'preconditioner'> {
  errorEstimate: number | null;
  shift: number | null;
  /** The true residual's norm. */
  last: number;
}

/** The driver tells when a route starts, of each iteration, and how it all ended. */
type Message = { start: number; target: number | null } | { residual: number } | Verdict;

/** With no unknown, every value is held. */
const NOTHING_TO_SOLVE: Verdict = { status: 'converged', method: 'none', errorEstimate: 0, shift: null, last: 0 };

export async function runSystem(system: System, ranks: Ranks, folder: string, files: OpenFiles, job: Job) {
  const { parsed, signal, show } = job;
  const { rtol, atol, maxIterations, initial } = parsed.solve;
  const width = ranks.build.indexBytes;
  const { unknowns, regions, sums } = await writeSystem(system, folder, width, job);

  let [residuals, goal, started] = [[0], 0, performance.now()];
  let verdict = unknowns === 0 ? NOTHING_TO_SOLVE : undefined;
  function hear(message: Message): void {
    if ('status' in message) verdict = message;
    else if ('start' in message) {
      [residuals, goal, started] = [
        [message.start],
        message.target || FULL_REDUCTION * message.start,
        performance.now(),
      ];
    } else if ('residual' in message) {
      const { residual } = message;
      const fraction = Math.max(0, Math.min(1, Math.log(residual / residuals[0]) / Math.log(goal / residuals[0]) || 0));
      show({ label: 'Solve', fraction, iteration: residuals.push(residual) - 1, residual });
    }
  }
  if (!verdict) {
    show({ label: 'Set PETSc up', fraction: 0 });
    const settings = {
      routes: routesFor(system.nature, ranks.build, maxIterations),
      counted: maxIterations !== undefined,
      initial: initial !== undefined,
      rtol,
      atol,
      regions,
      sums,
      limit: parsed.kind === 'poisson' ? ERROR_LIMIT.f64 : SPARSE_LIMIT,
      roundedEntries: parsed.kind === 'plate' || parsed.kind === 'mesh',
      mayShift: parsed.kind !== 'matrix',
    };
    await ranks.solve(settings, hear as (message: object) => void);
  }
  if (!verdict) throw rankFailure('The launcher ended without an error, but the ranks gave no result. Run it again.');
  const ended = performance.now();

  const { status, method, preconditioner, errorEstimate, shift, last } = verdict;
  const report: SolveReport = {
    converged: status === 'converged',
    status,
    method,
    preconditioner: preconditioner === 'hypre' ? 'boomeramg' : preconditioner,
    iterations: residuals.length - 1,
    residuals: residuals.with(-1, last),
    errorEstimate: errorEstimate ?? Infinity,
    ...(shift !== null && parsed.kind !== 'matrix' && { rhsShift: shift }),
  };
  const solution = await readSolution(folder, { unknowns, width }, files, signal);
  const timesSince = (start: number): Outcome['times'] => ({
    setUp: started - start,
    iterate: ended - started,
    finish: performance.now() - ended,
  });
  return { report, solution, timesSince };
}
