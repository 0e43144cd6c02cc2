// @ts-check
// `npm start` around its solve in Chrome. The reading, the report and the outputs are those of the gridsolve command.
import { mkdir } from 'node:fs/promises';
import { basename, dirname, isAbsolute, relative, resolve } from 'node:path';
import { loadTask } from '../../src/cli/fields/load-problem.js';
import { cannotWrite, withDrafts } from '../../src/cli/output/drafts.js';
import { planOutputs } from '../../src/cli/output/plan.js';
import { writeDrafts } from '../../src/cli/output/write.js';
import { readProblem } from '../../src/cli/problem/read.js';
import { failureOf } from '../../src/cli/report/failure.js';
import { progressBar } from '../../src/cli/report/progress-bar.js';
import { formatReport } from '../../src/cli/report/text.js';
import { NO_F64 } from '../../src/cli/solve/open-context.js';

/** @typedef {import('./flags.js').Job} Job */
/** @typedef {import('../../src/cli/solve/task.js').Task} Task */

/** The page fills in the right-hand side. @param {Job} job @returns {Task} */
const modelTask = ({ size, solver, solve }) => ({
  kind: 'poisson',
  problem: { grid: { size, spacing: 1 / (Math.max(...size) - 1) } },
  rhs: 0,
  description: `−∇²u = f on ${size.join(' × ')} points, u = 0 on the boundary; u is a cubic plus three sine modes`,
  solver,
  solve,
});

/** As it would be typed. @param {string} path */
function nearName(path) {
  const near = relative(process.env.INIT_CWD ?? '', path);
  return near.startsWith('..') || isAbsolute(near) ? path : near;
}

/**
 * Here a limit is no failure: neither the precision's, nor the user's own on the iterations.
 * @param {import('../../src/cli/engine.js').Outcome} outcome @param {Task['solve']} solve
 */
export function failureOfStart(outcome, { maxIterations }) {
  const { status } = outcome;
  const atLimit = status === 'precision-limit' || (status === 'max-iterations' && maxIterations !== undefined);
  return failureOf(atLimit ? { ...outcome, status: 'converged' } : outcome);
}

/** Resolves to why it failed, if it did. @param {Job} job @param {typeof import('./in-chrome.js').solveInChrome} solveInChrome */
export async function runJob(job, solveInChrome) {
  const parsed = job.file ? await readProblem({ ...job, file: job.file }, '') : undefined;
  const { kind = 'poisson', inputs = [] } = parsed ?? {};
  const out = job.out || resolve('out', kind === 'matrix' ? 'solution.mtx' : 'solution.png');
  await mkdir(dirname(out), { recursive: true }).catch((error) => cannotWrite({ name: out }, error));
  const outputs = planOutputs([out], { kind, inputs }, '', kind === 'matrix' ? 'mtx' : undefined);
  const task = parsed ? await loadTask(parsed) : modelTask(job);
  const onCpu = task.solver.precision === 'f64';
  task.solve.verify = job.verify && (task.solve.verify ?? !onCpu);

  const bar = progressBar(process.stderr);
  const { solution, outcome, refusal } = await solveInChrome({ task, isModel: !parsed }, bar.show).finally(bar.clear);
  if (refusal) return job.file ? `${basename(job.file)}: ${refusal}` : refusal;
  const failure = failureOfStart(outcome, task.solve);
  if (!failure) {
    await withDrafts(outputs, process, (signal) => writeDrafts(outputs, task, solution, signal).then(() => true));
  }
  const place = onCpu ? NO_F64 : undefined;
  process.stdout.write(formatReport({ ...outcome, place }, task, failure ? [] : [nearName(out)]));
  return failure;
}
