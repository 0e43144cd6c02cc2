// The command's side of driver.py.
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { GridsolveError, unsupported } from '../../base/errors.js';
import type { IndexBytes } from './binary.js';
import driver from './driver.py?raw';
import { runProgram } from './processes.js';
import { findLauncher, findPython, INSTALL } from './programs.js';

export interface PetscOptions {
  ranks: number;
  /** A program with its arguments. `-n` and the number of ranks follow them. */
  launcher?: string;
  python?: string;
  /** A folder that every rank can read and write. */
  scratch?: string;
}

/** What the ranks say of their PETSc. */
export interface Build {
  ranks: number;
  version: string;
  indexBytes: IndexBytes;
  scalar: string;
  packages: string[];
}

export interface Ranks {
  build: Build;
  /** Solves the system that is in the folder, and passes on the driver's messages. */
  solve(job: object, hear: (message: object) => void): Promise<void>;
}

/** A launcher may put a label before each line. */
function messageIn(line: string): object | undefined {
  try {
    return JSON.parse(/gridsolve: (\{.*\})/.exec(line)![1]);
  } catch {
    return undefined;
  }
}

export const rankFailure = (message: string) => new GridsolveError('device-lost', message);

/** Starts the ranks once with no work, so that whatever is amiss shows before the system is written. */
export async function findRanks(options: PetscOptions, folder: string, signal: AbortSignal): Promise<Ranks> {
  const launcher = findLauncher(options.ranks, options.launcher);
  const { python, env } = await findPython(options.python, folder, signal);
  const script = join(folder, 'driver.py');
  writeFileSync(script, driver);
  const name = basename(launcher[0] ?? python);

  async function launch(task: 'check' | 'solve', hear: (message: object) => void, remedy: string): Promise<void> {
    function take(line: string): boolean {
      const message = messageIn(line);
      if (message) hear(message);
      return message !== undefined;
    }
    const { ok, cause, said } = await runProgram([...launcher, python, script, task], { env, signal, take });
    if (!ok) throw rankFailure(`A rank failed: ${name} ended with ${cause}. ${remedy}${said && `\nIt said:\n${said}`}`);
  }

  const builds: Build[] = [];
  const shared = 'Every rank needs PETSc, and the scratch folder: on a cluster, name a shared one with --scratch.';
  await launch('check', (message) => builds.push(message as Build), shared);
  checkBuild(builds, options.ranks, name);
  return {
    build: builds[0],
    solve(job, hear) {
      writeFileSync(join(folder, 'job.json'), JSON.stringify(job));
      return launch('solve', hear, 'If it ran out of memory or time, spread the ranks over more machines.');
    },
  };
}

/** Each communicator has answered once. */
function checkBuild(builds: Build[], ranks: number, launcher: string): void {
  if (builds.length === 0) {
    throw rankFailure(
      `${launcher} ended, and no rank answered. Use a --launcher that runs them and waits, as mpiexec does.`,
    );
  }
  const [{ ranks: size, version, scalar, packages }] = builds;
  if (builds.length > 1 || size !== ranks) {
    throw unsupported(
      `${launcher} started ${builds.length} MPI communicator${builds.length > 1 ? 's' : ''} of ${size}, and not one of ` +
        `${ranks} ranks. Use the --launcher of the MPI that PETSc was built with; srun may need --mpi=pmix.`,
    );
  }
  if (scalar !== 'float64') {
    throw unsupported(`This PETSc ${version} works in ${scalar}. Use a build for real double precision. ${INSTALL}`);
  }
  if (!packages.includes('hypre')) {
    throw unsupported(
      `This PETSc ${version} has no hypre. Configure it with --download-hypre, or use another. ${INSTALL}`,
    );
  }
}
