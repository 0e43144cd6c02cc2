// The other tests run the source. The package is held to it bit for bit.
import { cp, mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { prepareDeno } from '../../scripts/deno/prepare.js';
import { ENTRIES } from '../../scripts/package/entries.js';
import { run } from '../../scripts/system/processes.js';
import { bundleEntries } from '../../scripts/vite/bundle.js';
import { root } from '../../scripts/vite/source.js';
import { createProject } from './projects.js';

const PROGRAM = `
import { tour } from './tour.js';

// The main entry's exports, with each other entry under its folder's name.
async function load(pathOf) {
  const [main, ...others] = ${JSON.stringify(ENTRIES)};
  const library = { ...(await import(pathOf(main))) };
  for (const entry of others) library[entry.file.split('/')[0]] = await import(pathOf(entry));
  return library;
}
const packaged = await load(({ specifier }) => specifier);
const source = await load(({ file }) => './source/' + file + '.js');

// The CPU sizes its batches by the clock, and their number shows in the count of dispatches. Both tours get a still one.
performance.now = () => 0;

const kernels = new Set();
const { createComputePipelineAsync } = GPUDevice.prototype;
GPUDevice.prototype.createComputePipelineAsync = function (descriptor) {
  kernels.add(descriptor.label);
  return createComputePipelineAsync.call(this, descriptor);
};
const outcome = { source: [], packaged: [] };
for (const [backend, isFallbackAdapter] of [['cpu'], ['webgpu', true], ['webgpu', false]]) {
  // The kernels of a software adapter, and then those of a real GPU.
  Object.defineProperty(GPUAdapter.prototype, 'info', { value: { isFallbackAdapter }, configurable: true });
  outcome.source.push(await tour(source, backend));
  outcome.packaged.push(await tour(packaged, backend));
}
await Deno.writeTextFile('outcome.json', JSON.stringify({ ...outcome, kernels: [...kernels] }));`;

/** The shaders that the source imports as kernels. */
async function kernelNames() {
  const files = (await readdir(join(root, 'src'), { recursive: true })).filter((file) => file.endsWith('.ts'));
  const texts = await Promise.all(files.map((file) => readFile(join(root, 'src', file), 'utf8')));
  return texts.join().match(/(?<=\/shaders\/)[\w/-]+(?=\.wgsl';)/g);
}

test('the package gives the results, counts and errors of the source, on both backends', async () => {
  const cwd = await createProject();
  await cp(join(import.meta.dirname, 'tour.js'), join(cwd, 'tour.js'));
  for (const { path, code } of await bundleEntries()) {
    await mkdir(dirname(join(cwd, 'source', path)), { recursive: true });
    await writeFile(join(cwd, 'source', path), code);
  }
  await writeFile(join(cwd, 'compare.js'), PROGRAM);
  const { program, args, env } = await prepareDeno();
  await run(program, [...args, '--allow-read=.', '--allow-write=outcome.json', 'compare.js'], { cwd, env });

  const { source, packaged, kernels } = JSON.parse(await readFile(join(cwd, 'outcome.json'), 'utf8'));
  expect(packaged.map((seen) => JSON.parse(seen))).toEqual(source.map((seen) => JSON.parse(seen)));
  expect((await kernelNames()).filter((name) => !kernels.includes(name))).toEqual([]);
});
