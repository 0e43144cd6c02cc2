// @ts-check
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { CommandError } from '../system/command-error.js';

export const HELP = `Solves a Poisson problem, a problem file or a sparse system on WebGPU in headless Chrome, and verifies it on the CPU.

Usage: npm start -- [problem.json] [flags]

A grid: -div grad u = f with a known solution, and u = 0 on the boundary
  --size N|NxM|NxMxK     points along each axis; N is NxN, and Nx1 is a line (default 1025)
  --method NAME          multigrid (default), auto, fft, buneman, cg, jacobi, gauss-seidel, sor, ssor
  --preconditioner NAME  for cg: none (default), jacobi, ssor, chebyshev, multigrid, amg, fft
  --cycle NAME           for multigrid: V (default), W, F, full
  --out FILE             the solution, as .png, .npy, .vti, .csv or .mtx (default out/solution.png)

A problem file, as in docs/command.md: a grid, a plate or a mesh
  It takes the flags of a grid but --size, which overrule its "options". A mesh's --out may be .vtu.

A matrix: A x = b
  --matrix FILE          A, in Matrix Market format, plain or gzipped
  --rhs FILE             b, in Matrix Market format (default: the b for which x is all ones)
  --method NAME          auto (default), direct, cg, bicg, bicgstab, gmres, minres, lsqr, jacobi, gauss-seidel, sor, ssor
  --preconditioner NAME  none, jacobi, ssor, chebyshev, ic, mic, ilu, amg, spai
  --ordering NAME        for direct: auto (default), natural, rcm, minimum-degree, nested-dissection
  --out FILE             x, as .npy, .csv or .png, or else in Matrix Market format (default out/solution.mtx)

Any of them
  --precision NAME       f32 (default), df64, or f64, which runs on the CPU alone
  --rtol NUMBER          stop at this relative residual (default: go on to the precision's limit)
  --tolerance NUMBER     the same as --rtol
  --max-iterations N     stop after this many iterations
  --omega NUMBER         the relaxation weight
  --no-verify            leave out the comparison with the CPU
  -h, --help             show this text

Examples
  npm start -- --size 641x480 --precision df64
  npm start -- --size 257 --method sor --rtol 1e-6 --precision df64
  npm start -- examples/problems/floor-slab.json
  npm start -- --matrix A.mtx --rhs b.mtx --out x.mtx
  npm start -- --matrix A.mtx --method direct --ordering nested-dissection

The exit code is 1 after bad input, a failed solve or a failed verification.`;

const text = /** @type {const} */ ({ type: 'string' });
const OPTIONS = /** @type {const} */ ({
  size: text,
  method: text,
  preconditioner: text,
  cycle: text,
  ordering: text,
  out: text,
  matrix: text,
  rhs: text,
  precision: text,
  rtol: text,
  tolerance: text,
  'max-iterations': text,
  omega: text,
  'no-verify': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
});

/** npm moves to the package's folder; a path means what it meant where the command was typed. @param {string} path */
const typedPath = (path) => resolve(process.env.INIT_CWD ?? '', path);

/** @param {string} flag @param {string | undefined} value */
function existingFile(flag, value) {
  if (value === undefined) return undefined;
  const path = typedPath(value);
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return path;
  throw new CommandError(`--${flag} must name a file, and there is none at ${path}.`);
}

/** The library checks the range. @param {string} flag @param {string | undefined} value */
function number(flag, value) {
  if (value === undefined) return undefined;
  if (value.trim() !== '' && Number.isFinite(Number(value))) return Number(value);
  throw new CommandError(`--${flag} must be a number, but is '${value}'.`);
}

/** @param {string} value */
function gridSize(value) {
  const given = /^\d+([x×]\d+){0,2}$/i.test(value) ? value.split(/[x×]/i).map(Number) : [];
  const size = given.length === 1 ? [given[0], given[0]] : given;
  while (size.at(-1) === 1) size.pop();
  if (size.length > 0 && size.every((n) => n >= 3)) return size;
  throw new CommandError(`--size must be N, NxM or NxMxK, with at least 3 points on an axis, but is '${value}'.`);
}

/** @param {string[]} args */
function parse(args) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    const [problem] = /** @type {Error} */ (error).message.split(/\.\s/);
    throw new CommandError(`${problem}. \`npm start -- --help\` lists the flags.`);
  }
}

/** @template {object} T @param {T} settings @returns {T} without the keys that would hide a problem file's */
const given = (settings) =>
  /** @type {T} */ (Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)));

/** What to do, or undefined for --help. @param {string[]} args */
export function readFlags(args) {
  const { values: flags, positionals } = parse(args);
  if (flags.help) return undefined;
  const [problem, extra] = positionals;
  if (extra !== undefined) throw new CommandError(`Give one problem file, and put a flag before '${extra}'.`);
  const misfit = problem && ['matrix', 'size'].find((name) => name in flags);
  if (misfit) throw new CommandError(`--${misfit} does not go with a problem file.`);
  const matrix = existingFile('matrix', flags.matrix);
  const stray = (matrix ? ['size', 'cycle'] : problem ? [] : ['rhs', 'ordering']).find((name) => name in flags);
  if (stray) throw new CommandError(`--${stray} ${matrix ? 'does not go with' : 'needs'} --matrix.`);

  const { preconditioner, cycle, ordering } = flags;
  const matrixMethod = ordering === undefined ? 'auto' : 'direct';
  const gridMethod = preconditioner && preconditioner !== 'none' ? 'cg' : 'multigrid';
  return {
    /** Undefined for the built-in grid problem. */
    file: matrix ?? (problem && typedPath(problem)),
    isMatrix: matrix !== undefined,
    rhs: existingFile('rhs', flags.rhs),
    out: flags.out && typedPath(flags.out),
    size: gridSize(flags.size ?? '1025'),
    solver: given({
      method: flags.method ?? (problem ? undefined : matrix ? matrixMethod : gridMethod),
      preconditioner,
      precision: /** @type {import('gridsolve').Precision | undefined} */ (flags.precision),
      omega: number('omega', flags.omega),
      ordering,
      multigrid: cycle === undefined ? undefined : { cycle },
    }),
    solve: given({
      rtol: number('rtol', flags.rtol) ?? number('tolerance', flags.tolerance),
      maxIterations: number('max-iterations', flags['max-iterations']),
    }),
    verify: !flags['no-verify'],
  };
}

/** @typedef {NonNullable<ReturnType<typeof readFlags>>} Job */
