// @ts-check
// The GPU tests on a second shader compiler: Deno's WebGPU is wgpu, which compiles WGSL with naga, as Firefox does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { gpuTestConfig } from '../../test/support/gpu-bundle.js';
import { prepareDeno } from '../deno/prepare.js';
import { CommandError } from '../system/command-error.js';
import { bundle } from '../vite/bundle.js';
import { root } from '../vite/source.js';

const RUNNER = fileURLToPath(new URL('../deno/run-tests.js', import.meta.url));
/** Compiling a shader and recording a dispatch keep only one core busy. */
const WORKERS = 2;
/** It compiles nothing that the other files do not, and its many dispatches take wgpu six minutes. */
const ON_REQUEST = /published-counts/;
const FILE_TIME_LIMIT = 15 * 60_000;

const { values: flags, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: { testNamePattern: { type: 'string', short: 't', default: '' } },
});

async function findTestFiles() {
  const files = (await readdir(join(root, 'test'), { recursive: true }))
    .map((path) => `test/${path.replaceAll('\\', '/')}`)
    .filter((path) => path.endsWith('.gpu.test.js'))
    .filter((path) => (filters.length ? filters.some((filter) => path.includes(filter)) : !ON_REQUEST.test(path)));
  if (files.length === 0) throw new CommandError(`No *.gpu.test.js file matches ${filters.join(' or ')}.`);
  return files.sort();
}

/**
 * Runs one file in processes of its own. A crash counts as a failure, and so does an early exit.
 * @param {string} file
 * @param {string} folder for the bundle
 */
async function runFile(file, folder) {
  const entry = join(root, file).replaceAll('\\', '/');
  const bundled = join(folder, file.replaceAll('/', '-'));
  await writeFile(bundled, await bundle(entry, gpuTestConfig(entry)));
  const outcome = { passed: 0, failures: /** @type {string[]} */ ([]) };
  let first = /** @type {number | undefined} */ (0);
  while (first !== undefined) first = await runProcess(bundled, first, outcome);
  return outcome;
}

/**
 * Runs the tests from `first` on, and adds to `outcome`. Returns the index of the next test if the process left some.
 * @param {string} bundled
 * @param {number} first
 * @param {{ passed: number, failures: string[] }} outcome
 */
async function runProcess(bundled, first, outcome) {
  const args = [
    ...deno.args,
    '--allow-read',
    '--allow-env',
    RUNNER,
    pathToFileURL(bundled).href,
    flags.testNamePattern,
    String(first),
  ];
  const child = spawn(deno.program, args, { env: deno.env, stdio: ['ignore', 'pipe', 2], timeout: FILE_TIME_LIMIT });
  const closed = once(child, 'close');
  let rest = /** @type {number | undefined} */ (undefined);
  let running = /** @type {string | undefined} */ ('loading the file');
  for await (const line of createInterface(/** @type {import('node:stream').Readable} */ (child.stdout))) {
    if (!line.startsWith('{"event":')) {
      console.log(line);
      continue;
    }
    const { event, name, failure, next } = JSON.parse(line);
    if (event === 'start') running = name;
    else if (event === 'end') [running, rest] = [undefined, next];
    else if (failure) outcome.failures.push(`${name}\n${failure}`);
    else outcome.passed++;
  }
  const [code, signal] = await closed;
  if (running || code !== 0)
    outcome.failures.push(`${running ?? 'exit'}\nDeno ended with ${signal ?? `code ${code}`}.`);
  return rest;
}

const files = await findTestFiles();
const deno = await prepareDeno();
console.log(`Deno's WebGPU on ${deno.adapter}`);
const folder = await mkdtemp(join(tmpdir(), 'gridsolve-deno-'));
const total = { passed: 0, failed: 0 };

async function work() {
  for (let file = files.shift(); file; file = files.shift()) {
    const start = performance.now();
    const { passed, failures } = await runFile(file, folder).catch((error) => ({ passed: 0, failures: [`${error}`] }));
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    console.log(`${failures.length ? '×' : '✓'} ${file} (${passed + failures.length} tests) ${seconds} s`);
    for (const failure of failures) console.log(`  FAIL ${failure.replaceAll('\n', '\n    ')}\n`);
    total.passed += passed;
    total.failed += failures.length;
  }
}

try {
  await Promise.all(Array.from({ length: WORKERS }, work));
} finally {
  await rm(folder, { recursive: true });
}
console.log(`${total.passed} passed, ${total.failed} failed`);
if (total.failed > 0 || total.passed === 0) process.exitCode = 1;
