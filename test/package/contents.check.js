import { cp, readdir, readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { beforeAll, expect, inject, test } from 'vitest';
import { measureBundle, POISSON_BUNDLE_LIMIT } from '../../scripts/package/bundle-size.js';
import { run } from '../../scripts/system/processes.js';
import { root } from '../../scripts/vite/source.js';
import { createProject, runTool } from './projects.js';

const packageIn = (from) => createRequire(realpathSync(join(root, from, 'package.json')));
const TYPESCRIPT = {
  6: packageIn('.').resolve('typescript/lib/tsc.js'),
  // The one that @arethetypeswrong pins.
  5: packageIn('node_modules/@arethetypeswrong/core').resolve('typescript/lib/tsc.js'),
};

let project;
let installed;
beforeAll(async () => {
  project = await createProject();
  installed = join(project, 'node_modules/gridsolve');
});

test('the package holds modules, declarations, the README and the licence', async () => {
  const entries = await readdir(installed, { recursive: true, withFileTypes: true });
  const others = entries.filter((entry) => entry.isFile() && !entry.name.endsWith('.js')).map(({ name }) => name);
  expect(others.sort()).toEqual(['LICENSE', 'README.md', 'index-ts5.d.ts', 'index.d.ts', 'package.json']);
  expect(await readFile(join(installed, 'dist/index.d.ts'), 'utf8')).not.toMatch(/^import |import\(/m);
});

test('publint finds nothing', async () => {
  const tarball = new Uint8Array(await readFile(inject('tarball'))).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, level: 'warning' });
  expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
});

test('@arethetypeswrong finds nothing for an ES module package', async () => {
  const args = [inject('tarball'), '--profile', 'esm-only', '--no-definitely-typed', '--format', 'json'];
  const { analysis } = JSON.parse(await runTool('@arethetypeswrong/cli/dist/index.js', args, project));
  expect(analysis.types).toEqual({ kind: 'included' });
});

test.each([
  { version: 6, lib: ['ES2022', 'DOM'], types: [] },
  { version: 6, lib: ['ES2022', 'WebWorker'], types: [] },
  { version: 6, lib: ['ES2022'], types: ['node'] },
  // TypeScript 6's DOM library and @webgpu/types clash with each other, whatever else is in the program.
  { version: 6, lib: ['ES2022', 'DOM'], types: ['@webgpu/types'], skipLibCheck: true },
  { version: 5, lib: ['ES2022', 'DOM'], types: [] },
  { version: 5, lib: ['ES2022', 'DOM'], types: ['@webgpu/types'] },
])('a strict consumer compiles: %j', async ({ version, ...options }) => {
  const inNode = options.types.includes('node');
  const files = inNode ? ['consumer.ts'] : ['consumer.ts', 'consumer-webgpu.ts'];
  for (const file of files) await cp(join(import.meta.dirname, file), join(project, file));
  const compilerOptions = { strict: true, target: 'ES2022', module: 'NodeNext', noEmit: true, ...options };
  if (inNode) compilerOptions.typeRoots = [join(root, 'node_modules/@types')];
  await writeFile(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  const tsc = (...args) => run(process.execPath, [TYPESCRIPT[version], ...args], { cwd: project });
  expect(await tsc('--version')).toContain(`Version ${version}.`);
  expect(await tsc()).toBe('');
});

test('a bundle with createContext and createPoissonSolver is at most 130 kB gzipped', async () => {
  const { bytes } = await measureBundle({ dist: join(installed, 'dist') });
  console.log(`createContext and createPoissonSolver: ${bytes} bytes gzipped`);
  expect(bytes).toBeLessThanOrEqual(POISSON_BUNDLE_LIMIT);
});

test('a bundle with only the error class holds nothing else', async () => {
  expect((await measureBundle({ dist: join(installed, 'dist'), names: ['GridsolveError'] })).bytes).toBeLessThan(300);
});
