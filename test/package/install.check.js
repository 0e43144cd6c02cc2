import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { npm } from '../../scripts/system/npm.js';
import { run } from '../../scripts/system/processes.js';
import { codeBlocks } from '../docs/code-blocks.js';
import { createProject, createRepository } from './projects.js';
import { useChrome } from './visit.js';

const EXAMPLE = `${codeBlocks('README.md')[0].code}
globalThis.outcome = {
  backend: context.backend,
  converged,
  samples: Array.from({ length: 97 }, (_, i) => solution[Math.floor((solution.length * i) / 97)]),
};
console.log(JSON.stringify(globalThis.outcome));`;

// createContext() prefers the CPU to a software adapter, so the page hides what the adapter is. The example then runs
// unchanged, on the kernels that a real GPU gets.
const PAGE = `<!doctype html>
<script type="importmap">{ "imports": { "gridsolve": "./node_modules/gridsolve/dist/index.js" } }</script>
<script>
  Object.defineProperty(GPUAdapter.prototype, 'info', { value: {} });
  const { dispatchWorkgroups } = GPUComputePassEncoder.prototype;
  window.dispatches = 0;
  GPUComputePassEncoder.prototype.dispatchWorkgroups = function (...counts) {
    window.dispatches++;
    dispatchWorkgroups.apply(this, counts);
  };
</script>
<script type="module" src="./example.js"></script>`;

const visit = useChrome();

describe.each([
  ['npm pack', () => inject('tarball')],
  ['a git URL', createRepository],
])('installed from %s', (_, source) => {
  let project;
  beforeAll(async () => {
    project = await createProject({ from: await source() });
    await writeFile(join(project, 'example.js'), EXAMPLE);
    await writeFile(join(project, 'index.html'), PAGE);
  });

  test("the README's first example gives one answer on the CPU in Node and on WebGPU in Chrome", async () => {
    const printed = await run(process.execPath, ['example.js'], { cwd: project });
    const inNode = JSON.parse(printed.trim().split('\n').at(-1));
    expect(inNode).toMatchObject({ backend: 'cpu', converged: true });

    const page = await visit(project, 'window.outcome');
    const inChrome = await page.evaluate('outcome');
    expect(inChrome).toMatchObject({ backend: 'webgpu', converged: true });
    expect(await page.evaluate('dispatches')).toBeGreaterThan(0);

    const largest = Math.max(...inNode.samples.map(Math.abs));
    const difference = Math.max(...inNode.samples.map((value, i) => Math.abs(value - inChrome.samples[i])));
    expect(largest).toBeGreaterThan(0);
    expect(difference / largest).toBeLessThan(4e-6);
  });

  test('npx gridsolve solves and draws each sample, and says why on the CPU', async () => {
    const folder = 'node_modules/gridsolve/examples/problems';
    const samples = (await readdir(join(project, folder))).filter((name) => name.endsWith('.json'));
    expect(samples.length).toBeGreaterThanOrEqual(5);
    const system = [`${folder}/springs.mtx`, '--rhs', `${folder}/springs-weights.mtx`];
    for (const [n, input] of [...samples.map((name) => [`${folder}/${name}`]), system].entries()) {
      const args = ['exec', '--no', '--', 'gridsolve', 'solve', ...input, '--out', `${n}.png`];
      expect(await npm(args, { cwd: project })).toMatch(/on the CPU: .*npm install webgpu[^]*^Result +converged/m);
      expect((await readFile(join(project, `${n}.png`), 'latin1')).slice(1, 4)).toBe('PNG');
    }
  });
});
