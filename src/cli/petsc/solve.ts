// `--engine petsc`: the library's discrete problem, solved by PETSc on MPI ranks that read it from a scratch folder.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { invalidInput } from '../../base/errors.js';
import type { Job, Outcome } from '../engine.js';
import { describe, loadTask } from '../fields/load-problem.js';
import { causeOf, naming } from '../input-file.js';
import { writeDrafts } from '../output/write.js';
import { failureOf } from '../report/failure.js';
import { relativeError } from '../solve/statistics.js';
import { gridSystem } from './grid-system.js';
import { OpenFiles } from './open-file.js';
import { streamDrafts } from './outputs.js';
import { findRanks, type Build, type PetscOptions } from './ranks.js';
import { runSystem } from './run.js';
import type { System } from './slab.js';
import type { Solution } from './solution.js';
import { verify } from './verify.js';
import { wholeSystem } from './whole-system.js';

/** What depends on the kind of problem. */
interface Subject {
  system: System;
  description: string;
  truths?: Record<string, number | ArrayLike<number>>;
  write(solution: Solution): Promise<void>;
}

const wholeOf = (solution: Solution) => solution.read(0, solution.length);

async function subjectOf(job: Job, files: OpenFiles): Promise<Subject> {
  const { parsed, outputs, signal } = job;
  if (parsed.kind === 'poisson') {
    const { problem, rhs, solve, source } = parsed;
    return {
      system: await gridSystem({ problem, rhs, initial: solve.initial }, files, source.name),
      description: `${basename(source.name)}, ${describe(parsed)}`,
      write: (solution) => streamDrafts({ ...job, parsed }, solution, files),
    };
  }
  const task = await loadTask(parsed);
  const system = await naming(parsed.source.name, () => wholeSystem(task as Exclude<typeof task, { kind: 'poisson' }>));
  return { ...task, system, write: (solution) => writeDrafts(outputs, task, wholeOf(solution), signal) };
}

function placeOf({ version, ranks }: Build, { parsed }: Job): string {
  const ignored = Object.keys(parsed.solver).join(', ');
  return `version ${version}, on ${ranks} rank${ranks > 1 ? 's' : ''}${ignored && `, which ignores ${ignored}`}`;
}

async function solveIn(folder: string, files: OpenFiles, job: Job, options: PetscOptions): Promise<Outcome> {
  const start = performance.now();
  // A grid's checks are quick, and come first. The others are long work, which a missing PETSc would waste.
  const early = job.parsed.kind === 'poisson' && (await subjectOf(job, files));
  job.show({ label: 'Start PETSc', fraction: 0 });
  const ranks = await findRanks(options, folder, job.signal);
  const { system, description, truths = {}, write } = early || (await subjectOf(job, files));
  const { report, solution, timesSince } = await runSystem(system, ranks, folder, files, job);

  const verification = job.parsed.solve.verify ? await verify(wholeOf(solution), report, job) : undefined;
  const errors = Object.entries(truths).map(([name, truth]) => [name, relativeError(wholeOf(solution), truth)]);
  const outcome: Outcome = {
    ...report,
    verification,
    backend: 'petsc',
    ranks: ranks.build.ranks,
    place: placeOf(ranks.build, job),
    precision: 'f64',
    problem: description,
    range: solution.range,
    errors: Object.fromEntries(errors),
    times: timesSince(start),
  };
  if (!failureOf(outcome)) await write(solution);
  return outcome;
}

export async function solveWithPetsc(job: Job, options: PetscOptions): Promise<Outcome> {
  const parent = resolve(options.scratch ?? tmpdir());
  const files = new OpenFiles();
  let folder;
  try {
    folder = await mkdtemp(join(parent, 'gridsolve-'));
    return await solveIn(folder, files, job, options);
  } catch (error) {
    if (!['mkdtemp', 'write'].includes((error as NodeJS.ErrnoException).syscall!)) throw error;
    throw invalidInput(`Scratch files cannot be written in ${parent}: ${causeOf(error)}. Name another --scratch.`);
  } finally {
    files.close();
    if (folder) await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
