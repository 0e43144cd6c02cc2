import { existsSync, realpathSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { findBrowser } from '../../scripts/browser/find.js';
import { prepareDeno } from '../../scripts/deno/prepare.js';
import { run } from '../../scripts/system/processes.js';
import { root } from '../../scripts/vite/source.js';
import { colourDistance, pixels } from '../pages/visitor.js';
import { createProject, runTool } from './projects.js';
import { useChrome } from './visit.js';

const visit = useChrome();

/** The membrane −∇²u = 1 on the unit square, by its series. */
function membrane(x, y) {
  let u = (x * (1 - x)) / 2;
  for (let k = Math.PI; k < 100; k += 2 * Math.PI) {
    u -= (4 * Math.sin(k * x) * Math.cosh(k * (y - 0.5))) / (k ** 3 * Math.cosh(k / 2));
  }
  return u;
}

/** At 129 × 129 points the discretisation error is 3.6e-6. */
function expectCentreValue(text) {
  expect(text).toMatch(/^webgpu: u = \S+ at the centre/);
  expect(Math.abs(parseFloat(text.split('= ')[1]) - membrane(0.5, 0.5))).toBeLessThan(4e-6);
}

async function pageOutput(folder) {
  const page = await visit(folder, () => document.querySelector('output').value !== 'Solving…');
  return page.$eval('output', ({ value }) => value);
}

async function buildWithVite(project) {
  await runTool('vite/bin/vite.js', ['build'], project);
  return join(project, 'dist');
}

/** Without a GPU, Dawn needs a Vulkan driver, and refuses lavapipe. Chrome ships SwiftShader and a Vulkan loader. */
async function softwareVulkan() {
  if (process.platform !== 'linux' || process.env.GRIDSOLVE_ADAPTER !== 'software') return {};
  const folders = [dirname(realpathSync(await findBrowser())), '/usr/lib/chromium'];
  const driver = folders.map((folder) => join(folder, 'vk_swiftshader_icd.json')).find(existsSync);
  return { VK_ICD_FILENAMES: driver, LD_LIBRARY_PATH: dirname(driver) };
}

test.each(['script-tag', 'worker'])('%s runs with no bundler', async (example) => {
  expectCentreValue(await pageOutput(await createProject({ example })));
});

test('vite-app compiles as strict TypeScript, and runs with no plug-in', async () => {
  const project = await createProject({ example: 'vite-app' });
  await runTool('typescript/bin/tsc', [], project);
  expectCentreValue(await pageOutput(await buildWithVite(project)));
});

test('node and the command run on the webgpu package, and exit', async () => {
  const cwd = await createProject({ example: 'node', borrow: ['webgpu'] });
  const env = { ...(await softwareVulkan()), ...process.env };
  expectCentreValue(await run(process.execPath, ['solve.js'], { cwd, env, timeout: 120_000 }));

  const command = ['dist/cli/bin.js', 'examples/problems/wall.json'].map((file) => `node_modules/gridsolve/${file}`);
  const args = [command[0], 'solve', command[1], '--backend', 'webgpu', '--verify', '--json'];
  const report = JSON.parse(await run(process.execPath, args, { cwd, env, timeout: 120_000 }));
  expect(report).toMatchObject({ backend: 'webgpu', converged: true, verification: { ok: true } });
});

test('deno type-checks and runs with no permission', async () => {
  const cwd = await createProject({ example: 'deno' });
  const { program, args, env } = await prepareDeno();
  expectCentreValue(await run(program, [...args, '--check', 'solve.ts'], { cwd, env, timeout: 120_000 }));
});

test('three draws the solution on the shared device', async () => {
  const project = await createProject({ example: 'three', borrow: ['three'] });
  const page = await visit(await buildWithVite(project), () => document.querySelector('canvas[data-drawn]'));
  await mkdir(join(root, 'out'), { recursive: true });
  await page.screenshot({ path: join(root, 'out', 'three.png') });

  const { at } = await pixels(page, 'canvas');
  const encode = (linear) => 255 * (1.055 * linear ** (1 / 2.4) - 0.055);
  const NAVY_BLUE = 0.2159;
  for (const point of [
    [0.5, 0.5],
    [0.25, 0.5],
    [0.5, 0.9],
    [0.8, 0.2],
    [0.1, 0.1],
  ]) {
    const level = membrane(...point) / 0.08;
    expect(colourDistance(at(point), [level, level, NAVY_BLUE * (1 - level)].map(encode))).toBeLessThan(3);
  }
});
