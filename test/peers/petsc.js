// Runs the command with --engine petsc, as a process of its own, in a folder of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, expect } from 'vitest';
import { commandIn } from '../../scripts/package/command.js';
import { scratch } from './scratch.js';

const home = await mkdtemp(join(tmpdir(), 'gridsolve-command-'));
const command = await commandIn(home);
afterAll(() => rm(home, { recursive: true }));

async function allProcesses() {
  const ids = (await readdir('/proc')).map(Number).filter(Boolean);
  const wordsOf = async (id) => (await readFile(`/proc/${id}/cmdline`, 'utf8').catch(() => '')).split('\0');
  return Promise.all(ids.map(async (id) => ({ id, words: await wordsOf(id) })));
}

/** Its scratch folder's name would do harm in a shell. A file that is no text or bytes is saved as JSON. */
export async function folderWith(files) {
  const cwd = await scratch();
  const shared = join(cwd, `a b;$(touch c) 'd"`);
  await mkdir(shared);
  for (const [name, content] of Object.entries(files)) {
    await writeFile(join(cwd, name), content.length === undefined ? JSON.stringify(content) : content);
  }
  const before = await readdir(cwd);
  const processes = async () => (await allProcesses()).filter(({ words }) => words.some((word) => word.includes(cwd)));

  function start(args, more = {}) {
    // Other tests share these cores.
    const env = { ...process.env, OMPI_MCA_mpi_yield_when_idle: '1', TMPDIR: shared, ...more };
    const child = spawn(process.execPath, [command, 'solve', ...args, '--json'], { cwd, env });
    const text = async (stream) => (await stream.toArray()).join('');
    const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]);
    return { child, result: ended.then(([[exit], stdout, stderr]) => ({ exit, stderr, ...JSON.parse(stdout) })) };
  }

  return {
    cwd,
    start,
    processes,
    solve: (...args) => start([...args, '--engine', 'petsc']).result,
    /** Waits for a file with this ending, in the scratch folder or among the drafts. */
    async until(ending) {
      const names = () => readdir(cwd, { recursive: true }).catch(() => []);
      while (!(await names()).some((name) => name.endsWith(ending))) await sleep(5);
    },
    /** No process, no scratch file, and no output but these. */
    async expectOnly(...outputs) {
      expect(await processes()).toEqual([]);
      expect((await readdir(cwd, { recursive: true })).sort()).toEqual([...before, ...outputs].sort());
    },
  };
}
