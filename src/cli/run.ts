// `gridsolve solve`, from the files that it is given to those that it writes.
import type { Outcome, Output, Step } from './engine.js';
import { loadTask } from './fields/load-problem.js';
import type { Command } from './flags.js';
import { naming } from './input-file.js';
import { withDrafts, type Signals } from './output/drafts.js';
import { planOutputs } from './output/plan.js';
import { writeDrafts } from './output/write.js';
import { readProblem } from './problem/read.js';
import type { ParsedProblem } from './problem/types.js';
import { failureOf } from './report/failure.js';
import { reworded } from './report/refusal.js';
import { measureSolve } from './solve/measure.js';
import { openContext } from './solve/open-context.js';

interface Surroundings {
  /** What a relative path starts from. */
  folder: string;
  signals: Signals;
  show(step: Step): void;
}

async function solveHere(
  parsed: ParsedProblem,
  outputs: Output[],
  { backend }: Command,
  { signals, show }: Surroundings,
) {
  const task = await loadTask(parsed);
  const { context, place } = await openContext(backend, task.solver.precision);
  const { solution, outcome } = await naming(parsed.source.name, () => measureSolve(context, task, show)).finally(() =>
    context.destroy(),
  );
  if (!failureOf(outcome)) {
    await withDrafts(outputs, signals, (signal) => writeDrafts(outputs, task, solution, signal).then(() => true));
  }
  return { ...outcome, place };
}

async function solveOnRanks(
  parsed: ParsedProblem,
  outputs: Output[],
  { petsc }: Command,
  { signals, show }: Surroundings,
) {
  const { solveWithPetsc } = await import('./petsc/solve.js');
  let outcome!: Outcome;
  await withDrafts(outputs, signals, async (signal) => {
    outcome = await solveWithPetsc({ parsed, outputs, signal, show }, petsc!);
    return !failureOf(outcome);
  });
  return outcome;
}

/** The outputs are written unless the outcome is a failure. */
export async function run(command: Command, surroundings: Surroundings) {
  const parsed = await readProblem(command.request, surroundings.folder);
  const outputs = planOutputs(command.out, parsed, surroundings.folder);
  const solve = command.petsc ? solveOnRanks : solveHere;
  const outcome: Outcome = await solve(parsed, outputs, command, surroundings).catch((error) => {
    throw reworded(error, parsed);
  });
  return { parsed, outputs, outcome };
}
