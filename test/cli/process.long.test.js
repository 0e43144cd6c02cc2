// The built command, in a process of its own.
import { execFile } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { commandIn } from '../../scripts/package/command.js';
import { expectRefusal, useFolder } from './command.js';

const { folder, write, list } = useFolder();
let bin;
beforeAll(async () => void (bin = await commandIn(folder)));

function start(args) {
  let child;
  const ended = new Promise((resolve) => {
    child = execFile(process.execPath, [bin, ...args.split(' ')], { cwd: folder }, (error, stdout, stderr) =>
      resolve({ code: error?.signal ?? error?.code ?? 0, stdout, stderr }),
    );
  });
  return Object.assign(ended, { child });
}

test('it finds a backend, prints only JSON, draws, and ends', async () => {
  write('p.json', { grid: { size: [33, 33] }, rhs: 1 });
  const { code, stdout } = await start('solve p.json --json --out u.png');
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ range: [0, expect.closeTo(0.0736, 3)], outputs: ['u.png'] });
  expect(list()).toContain('u.png');
});

test('bad input ends it with 2', async () => expectRefusal(await start('solve missing.json'), /no file/));

test('an interrupt ends a long solve, and leaves nothing', async () => {
  write('long.json', { grid: { size: [513, 513] }, rhs: 1, options: { method: 'jacobi', maxIterations: 1e6 } });
  const before = list();
  const running = start('solve long.json --backend cpu --out long.npy');
  await setTimeout(1000);
  running.child.kill('SIGINT');
  expect((await running).code).toBe('SIGINT');
  expect(list()).toEqual(before);
});
