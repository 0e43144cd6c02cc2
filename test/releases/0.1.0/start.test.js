// Every flag of `npm start`.
import { exec } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, test } from 'vitest';
import { expectNear } from './common.js';

const folder = mkdtempSync(join(tmpdir(), 'gridsolve-release-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** As if typed in this folder. It rejects unless the exit code is 0. */
const start = async (flags) =>
  (await promisify(exec)(`npm start --silent -- ${flags}`, { cwd: import.meta.dirname })).stdout;

test('npm start solves a grid and draws it', async () => {
  const out = join(folder, 'u.png');
  const method = '--method multigrid --cycle W --precision f64';
  const report = await start(`--size 17x9 ${method} --rtol 1e-8 --max-iterations 50 --no-verify --out "${out}"`);
  expect(report).toMatch(/multigrid.*f64[^]*converged/);
  expect(readFileSync(out, 'latin1').slice(1, 4)).toBe('PNG');
});

test('npm start solves a matrix and writes the solution', async () => {
  const out = join(folder, 'x.mtx');
  const method = '--method cg --preconditioner ssor --omega 1.2 --precision f64';
  await start(`--matrix data/matrix.mtx --rhs data/vector.mtx ${method} --tolerance 1e-10 --out "${out}"`);
  const [banner, shape, ...values] = readFileSync(out, 'utf8').trim().split('\n');
  expect([banner, shape]).toEqual(['%%MatrixMarket matrix array real general', '3 1']);
  expectNear(values.map(Number), [1, 2, 3], 1e-9);
});

test.each(['--help', '-h'])('npm start -- %s explains itself', async (flag) => {
  expect(await start(flag)).toContain('--size');
});
