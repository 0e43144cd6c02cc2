// The gridsolve command for tests, in this process.
import { EventEmitter } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { readNpy } from 'gridsolve';
import { afterAll, expect } from 'vitest';
import { main } from '../../src/cli/main.js';

export const HEAD = { format: 'gridsolve-problem', version: 1 };

/** A folder that lasts as long as the test file. */
export function useFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'gridsolve-command-')));
  afterAll(() => rmSync(folder, { recursive: true }));

  /** Text and bytes as they are; anything else as a problem file. */
  function write(name, content) {
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify({ ...HEAD, ...content }, null, 2));
    return name;
  }
  const read = (name, encoding) => readFileSync(join(folder, name), encoding);

  /** As if typed in the folder. `args` is a list, or words with spaces between; `io` stands for the process. */
  async function run(args, io = new EventEmitter()) {
    const printed = { stdout: '', stderr: '' };
    for (const name of Object.keys(printed)) io[name] = { ...io[name], write: (text) => (printed[name] += text) };
    const code = await main(Array.isArray(args) ? args : args.split(' '), Object.assign(io, { cwd: () => folder }));
    return { code, ...printed };
  }

  /** Solves the content of a problem file on the CPU. */
  const attempt = (problem, ...flags) => run(['solve', write('p.json', problem), '--backend', 'cpu', ...flags]);

  /** The same in f64, which must succeed: its JSON report, with the solution's `values` and `size`. */
  async function solve(problem, ...flags) {
    const { code, stdout, stderr } = await attempt(problem, '--precision', 'f64', '--json', '--out', 'u.npy', ...flags);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    return { ...JSON.parse(stdout), ...(await readNpy(read('u.npy'))) };
  }

  return { folder, write, read, list: () => readdirSync(folder).sort(), run, attempt, solve };
}

/** Bad input: exit code 2, and one line that is no stack trace. */
export function expectRefusal({ code, stdout, stderr }, message) {
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^Error: .+\n$/);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
}
