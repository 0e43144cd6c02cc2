// --verify: PETSc's solution beside the library's own in f64, which has to fit this one process.
import { createContext, type Field, type SolveReport, type Verification } from '../../index.js';
import type { Job } from '../engine.js';
import { loadTask } from '../fields/load-problem.js';
import { prepare } from '../solve/prepare.js';
import { relativeError } from '../solve/statistics.js';

/** Two solves with no tolerance may differ by this, or by what they admit. */
const AGREEMENT = 1e-9;

export async function verify(solution: Float64Array, report: SolveReport, { parsed, signal, show }: Job) {
  show({ label: 'Verify', fraction: 0 });
  const task = await loadTask({ ...parsed, solver: { precision: 'f64' } });
  const context = await createContext({ backend: 'cpu' });
  try {
    const { solver } = await prepare(context, task, show);
    const ours = await solver.solve(task.rhs as Field, { signal });
    const error = relativeError(solution, ours.solution) || 0;
    // With a tolerance, PETSc's estimate is infinite: the error is told, and not judged.
    const bound = Math.max(AGREEMENT, report.errorEstimate + (ours.converged ? ours.errorEstimate : 0));
    return { difference: error, bound, error, ok: error <= bound } satisfies Verification;
  } finally {
    context.destroy();
  }
}
