// Finds a launcher, and a Python that has petsc4py.
import { accessSync, constants, existsSync, readdirSync, statSync } from 'node:fs';
import { delimiter, join, resolve, sep } from 'node:path';
import { invalidInput, unsupported } from '../../base/errors.js';
import { runProgram } from './processes.js';

/** A distribution's packages belong to its own Python, which need not be the first on the path. */
const PYTHONS = ['python3', '/usr/bin/python3', 'python'];
const DEBIAN_BUILDS = '/usr/lib/petscdir';
/** Loads the library without starting MPI, which a cluster's login node may forbid. */
const IMPORT = 'import petsc4py.lib, numpy; petsc4py.lib.ImportPETSc()';

export const INSTALL =
  'On Debian or Ubuntu, install python3-petsc4py and mpi-default-bin; with conda, petsc4py. ' +
  "On a cluster, load its PETSc module, or name that PETSc's Python with --python.";

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function findProgram(name: string): string | undefined {
  const folders = name.includes(sep) ? ['.'] : (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, name)).find(isProgram);
}

/** Splits at spaces, but not within quotes. Nothing is expanded. */
function wordsOf(text: string): string[] {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(text.replace(quoted, ''))) throw invalidInput(`--launcher has a quote that is not closed: ${text}`);
  return (text.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) => word.replace(quoted, '$1$2'));
}

/** The words that go before a program, to run it on so many ranks. */
export function findLauncher(ranks: number, given?: string): string[] {
  if (given === undefined) {
    const program = findProgram('mpiexec') ?? findProgram('mpirun');
    if (program) return [program, '-n', String(ranks)];
    if (ranks === 1) return [];
    throw unsupported(`PETSc on ${ranks} ranks needs mpiexec, or another --launcher, and there is none. ${INSTALL}`);
  }
  const [name = '', ...args] = findProgram(given) ? [given] : wordsOf(given);
  const program = findProgram(name);
  if (program) return [program, ...args, '-n', String(ranks)];
  throw invalidInput(
    `--launcher names '${name}', and there is no such program. Give its path, load its module, or install MPI ` +
      '(mpi-default-bin on Debian) and leave the option out.',
  );
}

/** What the ranks need where the user has not said otherwise: leave to run as root and to share cores, and one thread each. */
const rankEnvironment = (): NodeJS.ProcessEnv => ({
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  OMPI_MCA_rmaps_base_oversubscribe: '1',
  PRTE_MCA_rmaps_default_mapping_policy: ':oversubscribe',
  SLURM_KILL_BAD_EXIT: '1',
  OMP_NUM_THREADS: '1',
  ...process.env,
});

/** Debian keeps each build in a folder of its own, and links to one only if its headers are installed too. */
function debianEnvironments(): NodeJS.ProcessEnv[] {
  const inside = (folder: string) => readdirSync(folder).map((name) => join(folder, name));
  const builds = existsSync(DEBIAN_BUILDS) ? inside(DEBIAN_BUILDS).sort().flatMap(inside) : [];
  return (process.env.PETSC_DIR ? [process.env.PETSC_DIR] : builds.filter((build) => build.endsWith('-real')))
    .map((PETSC_DIR) => ({ PETSC_DIR, modules: join(PETSC_DIR, 'lib/python3/dist-packages') }))
    .filter(({ modules }) => existsSync(modules))
    .map(({ PETSC_DIR, modules }) => ({
      PETSC_DIR,
      PYTHONPATH: [modules, process.env.PYTHONPATH].filter(Boolean).join(delimiter),
    }));
}

/** The environment as it is comes first. `cwd` holds nothing that Python could import by mistake. */
export async function findPython(given: string | undefined, cwd: string, signal: AbortSignal) {
  const pythons = new Set((given === undefined ? PYTHONS : [given]).flatMap((name) => findProgram(name) ?? []));
  if (given !== undefined && pythons.size === 0) {
    throw invalidInput(`--python names '${given}', and there is no such program. Give a Python that has petsc4py.`);
  }
  let complaint = 'there is no Python on the path';
  for (const additions of [{}, ...debianEnvironments()]) {
    for (const python of pythons) {
      const env = { ...rankEnvironment(), ...additions };
      const { ok, said, cause } = await runProgram([python, '-c', IMPORT], { env, cwd, signal });
      if (ok) return { python, env };
      complaint = `${python}: ${said.split('\n').at(-1) || cause}`;
    }
  }
  const { PETSC_DIR } = process.env;
  const where = PETSC_DIR ? `, with PETSC_DIR set to ${PETSC_DIR}` : '';
  throw unsupported(`PETSc is missing: found no Python that has petsc4py (${complaint}${where}). ${INSTALL}`);
}
