// @ts-check
// The command's own peak memory under --engine petsc. A mock launcher stands in for the ranks, whose memory is their own.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { commandIn } from '../package/command.js';
import { run } from '../system/processes.js';
import { bundle } from '../vite/bundle.js';
import { root } from '../vite/source.js';

const TELL_PEAK = "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";
const LAUNCHER = `"${process.execPath}" "${root}test/support/mock-launcher.js" copies`;

/** With k from a .npy file, a Robin side and a sealed pocket. @param {number} n */
const problemOf = (n) => ({
  grid: { size: [n, n, n] },
  coefficient: { file: 'k.npy' },
  solid: 'abs(hypot(x - 0.5, y - 0.5, z - 0.5) - 0.25) < 0.05',
  boundary: { xMin: { type: 'robin', alpha: 2, value: 'y' } },
  rhs: 'x + z',
});

/** @param {boolean} smoke @returns {Promise<{ rows: import('../../bench/harness.js').Row[] }>} */
export async function petscSuite(smoke) {
  const cwd = await mkdtemp(join(tmpdir(), 'gridsolve-bench-'));
  try {
    const [command, writer] = [await commandIn(cwd), join(cwd, 'npy.mjs')];
    await writeFile(writer, await bundle(`${root}src/files/numpy/write.ts`));
    const { writeNpy } = await import(pathToFileURL(writer).href);
    const sizes = smoke ? [8, 12] : [100, 216];
    const rows = [];
    for (const n of sizes) {
      const k = new Float64Array(n ** 3).map((_, at) => 1 + (at % 7));
      await writeFile(join(cwd, 'k.npy'), writeNpy(k, [n, n, n]));
      await writeFile(join(cwd, 'problem.json'), JSON.stringify(problemOf(n)));
      const engine = ['--engine', 'petsc', '--ranks', '2', '--launcher', LAUNCHER, '--python', 'true'];
      const outputs = ['npy', 'vti', 'png'].flatMap((format) => ['--out', `u.${format}`]);
      const args = ['--import', TELL_PEAK, command, 'solve', 'problem.json', ...engine, ...outputs];
      const kibibytes = Number((await run(process.execPath, args, { cwd })).trim().split('\n').at(-1));
      rows.push({ name: `the command's peak memory at ${n}³, with mock ranks`, value: kibibytes / 1024, unit: 'MiB' });
    }
    return { rows: [...rows, { name: 'its growth', value: rows[1].value / rows[0].value, unit: '×', atMost: 2 }] };
  } finally {
    await rm(cwd, { recursive: true });
  }
}
