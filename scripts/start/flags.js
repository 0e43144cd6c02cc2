// @ts-check
import { statSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { CommandError } from '../system/command-error.js';

export const HELP = `Solves a Poisson problem or a sparse system on WebGPU in headless Chrome, and verifies it on the CPU.

Usage: npm start -- [flags]

A grid: -div grad u = f with a known solution, and u = 0 on the boundary
  --size N|NxM|NxMxK     points along each axis; N is NxN, and Nx1 is a line (default 1025)
  --method NAME          multigrid (default), auto, fft, buneman, cg, jacobi, gauss-seidel, sor, ssor
  --preconditioner NAME  for cg: none (default), jacobi, ssor, chebyshev, multigrid, amg, fft
  --cycle NAME           for multigrid: V (default), W, F, full
  --out FILE.png         the picture of the solution (default out/solution.png)

A matrix: A x = b
  --matrix FILE          A, in Matrix Market format, plain or gzipped
  --rhs FILE             b, in Matrix Market format (default: the b for which x is all ones)
  --method NAME          auto (default), direct, cg, bicg, bicgstab, gmres, minres, lsqr, jacobi, gauss-seidel, sor, ssor
  --preconditioner NAME  none, jacobi, ssor, chebyshev, ic, mic, ilu, amg, spai
  --ordering NAME        for direct: auto (default), natural, rcm, minimum-degree, nested-dissection
  --out FILE             x, in Matrix Market format (default out/solution.mtx)

Either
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
    return parseArgs({ args, options: OPTIONS }).values;
  } catch (error) {
    const [problem] = /** @type {Error} */ (error).message.split(/\.\s/);
    throw new CommandError(`${problem}. \`npm start -- --help\` lists the flags.`);
  }
}

/** What to do, or undefined for --help. @param {string[]} args */
export function readFlags(args) {
  const flags = parse(args);
  if (flags.help) return undefined;
  const matrix = existingFile('matrix', flags.matrix);
  const stray = /** @type {const} */ ([...(matrix ? ['size', 'cycle'] : ['rhs', 'ordering'])]).find(
    (name) => name in flags,
  );
  if (stray) throw new CommandError(`--${stray} ${matrix ? 'does not go with' : 'needs'} --matrix.`);
  const rhs = existingFile('rhs', flags.rhs);
  const out = flags.out === undefined ? resolve('out', matrix ? 'solution.mtx' : 'solution.png') : typedPath(flags.out);
  if (!matrix && extname(out).toLowerCase() !== '.png') {
    throw new CommandError(`--out must name a .png file, but is '${flags.out}'.`);
  }
  if (out === matrix || out === rhs)
    throw new CommandError(`The solution would overwrite ${out}. Choose another --out.`);

  const { preconditioner, cycle, ordering, precision = 'f32' } = flags;
  const matrixMethod = ordering === undefined ? 'auto' : 'direct';
  const gridMethod = preconditioner && preconditioner !== 'none' ? 'cg' : 'multigrid';
  return {
    matrix,
    rhs,
    out,
    size: gridSize(flags.size ?? '1025'),
    options: {
      method: flags.method ?? (matrix ? matrixMethod : gridMethod),
      preconditioner,
      precision,
      omega: number('omega', flags.omega),
      ...(ordering === undefined ? {} : { ordering }),
      ...(cycle === undefined ? {} : { multigrid: { cycle } }),
    },
    stop: {
      rtol: number('rtol', flags.rtol) ?? number('tolerance', flags.tolerance),
      maxIterations: number('max-iterations', flags['max-iterations']),
    },
    verify: !flags['no-verify'] && precision !== 'f64',
  };
}

/** @typedef {NonNullable<ReturnType<typeof readFlags>>} Job */
