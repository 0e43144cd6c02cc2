// `npm start`, run as a user runs it.
import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { PNG } from 'pngjs';
import { afterAll, describe, expect, test } from 'vitest';
import { failureOfStart } from '../../scripts/start/job.js';
import { modelProblem } from '../../scripts/start/page/model-problem.js';
import { root } from '../../scripts/vite/source.js';
import { relativeError } from '../../src/cli/solve/statistics.js';

const folder = mkdtempSync(join(tmpdir(), 'gridsolve-start-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** As if typed in `folder`. */
const start = (flags, env = {}) =>
  new Promise((resolve) => {
    const options = { cwd: root, env: { ...process.env, INIT_CWD: folder, ...env } };
    execFile(process.execPath, ['scripts/run.js', 'start', ...flags.split(' ')], options, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });

const errorAgainst = (truth, stdout) => Number(stdout.match(new RegExp(`(\\S+) against ${truth}$`, 'm'))[1]);
const GRID_TRUTH = "the exact solution of the grid's equations";

function expectRefusal({ code, stdout, stderr }, message) {
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  expect(stderr).toMatch(/^Error: .+\n$/);
  expect(stderr).toMatch(message);
}

describe('a grid', () => {
  test('is solved by multigrid, verified and drawn', async () => {
    const { code, stdout } = await start('--size 65x49 --out new/u.png');
    expect(code).toBe(0);
    expect(stdout).toMatch(
      process.env.GRIDSOLVE_ADAPTER === 'software' ? /^Adapter .*swiftshader.*\(software/i : /^Adapter .+\(\w+ware/,
    );
    expect(stdout).toMatch(/^Method +multigrid, in f32$/m);
    expect(stdout).toMatch(/^ +cycle +residual/m);
    expect(stdout).toMatch(/^Result +converged/m);
    expect(stdout).toMatch(/^CPU check +verified/m);
    expect(stdout).toMatch(/\d m?s to upload and solve on WebGPU/);
    expect(errorAgainst(GRID_TRUTH, stdout)).toBeLessThan(1e-6);
    const error = errorAgainst(GRID_TRUTH, stdout);
    expect(errorAgainst('an f64 solve on the CPU', stdout) / error).toBeCloseTo(1, 1);
    expect(Number(stdout.match(/(\S+) by the solver's own estimate/)[1])).toBeGreaterThanOrEqual(error);

    // Viridis runs from purple to yellow, and the legend is too narrow to account for this many pixels of either.
    const { data, width, height } = PNG.sync.read(readFileSync(join(folder, 'new/u.png')));
    const colours = Array.from({ length: width * height }, (_, i) => data.subarray(4 * i, 4 * i + 3));
    expect(colours.filter(([r, g, b]) => r > 200 && g > 200 && b < 60).length).toBeGreaterThan(2500);
    expect(colours.filter(([r, g, b]) => r > 60 && g < 40 && b > 70).length).toBeGreaterThan(2500);
  });

  test('in f64 runs on the CPU, and says so', async () => {
    const { stdout } = await start('--size 129x1 --precision f64 --out line.png');
    expect(stdout).toMatch(/^Adapter .*on the CPU/);
    expect(errorAgainst(GRID_TRUTH, stdout)).toBeLessThan(1e-13);
  });

  test('has an exact solution that the grid meets to second order', () => {
    const [coarse, fine] = [64, 128].map((cells) => {
      const { exact, exactOnGrid } = modelProblem([cells + 1, cells / 2 + 1], 1 / cells);
      return relativeError(exactOnGrid, exact);
    });
    expect(coarse / fine).toBeCloseTo(4, 1);
  });

  test('in 3D takes a preconditioner, a precision and a tolerance', async () => {
    const { code, stdout } = await start(
      '--size 9x8x7 --preconditioner jacobi --precision df64 --rtol 1e-10 --out u.png',
    );
    expect(code).toBe(0);
    expect(stdout).toMatch(/^Method +cg with the jacobi preconditioner, in df64$/m);
    expect(errorAgainst(GRID_TRUTH, stdout)).toBeLessThan(1e-9);
  });
});

test('a problem file is solved on WebGPU, with its formulas and its files', async () => {
  // With c = 4, u = x has the source 4x, and the scheme is exact for it.
  writeFileSync(join(folder, 'f.csv'), '0,1,2,3,4\n'.repeat(3));
  const boundary = { type: 'dirichlet', value: 'x' };
  const problem = { grid: { size: [5, 3] }, reaction: 4, boundary, rhs: { file: 'f.csv' } };
  writeFileSync(join(folder, 'p.json'), JSON.stringify(problem));
  const { code, stdout } = await start('p.json --out p.csv');
  expect(code).toBe(0);
  expect(stdout).toMatch(/^Adapter .+\(\w+ware[^]*^CPU check +verified/m);
  const middle = readFileSync(join(folder, 'p.csv'), 'utf8').split('\n')[1].split(',').map(Number);
  expect(middle).toEqual([0, 0.25, 0.5, 0.75, 1].map((x) => expect.closeTo(x, 5)));
});

describe('a matrix', () => {
  const BANNER = '%%MatrixMarket matrix coordinate real';
  writeFileSync(
    join(folder, 'A.mtx.gz'),
    gzipSync(`${BANNER} symmetric\n3 3 5\n1 1 2\n2 1 -1\n2 2 2\n3 2 -1\n3 3 2\n`),
  );
  writeFileSync(join(folder, 'b.mtx'), '%%MatrixMarket matrix array real general\n3 1\n0\n0\n4\n');
  writeFileSync(join(folder, 'short.mtx'), `${BANNER} general\n3 3 2\n1 1 2\n`);
  writeFileSync(join(folder, 'skew.mtx'), `${BANNER} skew-symmetric\n2 2 1\n2 1 1\n`);

  test('is solved for the given right-hand side', async () => {
    const { code, stdout } = await start('--matrix A.mtx.gz --rhs b.mtx --out x.mtx --precision df64');
    expect(code).toBe(0);
    expect(stdout).toMatch(/^Method +(?!auto)\w+.* \(chosen by auto\), in df64$/m);
    const [banner, shape, ...values] = readFileSync(join(folder, 'x.mtx'), 'utf8').trim().split('\n');
    expect([banner, shape]).toEqual(['%%MatrixMarket matrix array real general', '3 1']);
    expect(values.map(Number)).toEqual([1, 2, 3].map((value) => expect.closeTo(value, 11)));
  });

  test('is factored in the order that is asked for', async () => {
    const { code, stdout } = await start('--matrix skew.mtx --ordering rcm --precision f64 --out skew-x.mtx');
    expect(code).toBe(0);
    expect(stdout).toMatch(/^Method +direct with the rcm ordering, in f64$/m);
    expect(errorAgainst('the solution of all ones', stdout)).toBeLessThan(1e-15);
  });

  test('whose solve breaks down gives a report, a failure and no file', async () => {
    const { code, stdout, stderr } = await start('--matrix skew.mtx --method bicg --out none.mtx');
    expect(code).toBe(1);
    expect(stdout).toMatch(/^Result +broke down/m);
    expect(stderr).toMatch(/^Error: The solve broke down/);
    expect(existsSync(join(folder, 'none.mtx'))).toBe(false);
  });

  test.each([
    ['--matrix short.mtx', /short\.mtx: /],
    ['--matrix skew.mtx --rhs b.mtx', /b\.mtx is 3 × 1, but the right-hand side must be 2 × 1/],
    ['--matrix missing.mtx', /there is none at .*missing\.mtx/],
    ['--matrix A.mtx.gz --size 9', /--size does not go with --matrix/],
    ['--matrix A.mtx.gz --out A.mtx.gz', /would overwrite/],
    ['--rhs b.mtx', /--rhs needs --matrix/],
    ['--ordering rcm', /--ordering needs --matrix/],
  ])('%s is refused in one line', async (flags, message) => expectRefusal(await start(flags), message));
});

test.each([
  ['--sise 9', /Unknown option '--sise'.*--help/],
  ['--size', /--size/],
  ['--size 9x2', /at least 3 points/],
  ['--size 9.5', /must be N, NxM or NxMxK/],
  ['--rtol tiny', /--rtol must be a number/],
  ['--out u.jpg', /\.png/],
  ['--size 2000x2000x2000', /bytes/],
])('%s is refused in one line', async (flags, message) => expectRefusal(await start(flags), message));

test('a CHROME_PATH that leads nowhere is refused', async () => {
  expectRefusal(await start('--size 9', { CHROME_PATH: join(folder, 'chrome') }), /CHROME_PATH/);
});

test('--help lists the flags', async () => {
  const { code, stdout } = await start('--help');
  expect(code).toBe(0);
  for (const flag of ['size', 'method', 'preconditioner', 'precision', 'rtol', 'matrix', 'rhs', 'out']) {
    expect(stdout).toContain(`--${flag} `);
  }
});

test("a failed verification fails the command, and a limit of the user's own does not", () => {
  expect(failureOfStart({ status: 'converged', verification: { ok: false } }, {})).toMatch(/verification failed/);
  const belied = { ok: false, difference: 0, bound: 1e-6, error: 0.3 };
  expect(failureOfStart({ status: 'converged', verification: belied }, {})).toMatch(/error is too large/);
  expect(failureOfStart({ status: 'max-iterations' }, {})).toMatch(/did not converge/);
  expect(failureOfStart({ status: 'max-iterations' }, { maxIterations: 3 })).toBeUndefined();
});
