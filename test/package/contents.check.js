import { cp, readdir, readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { beforeAll, expect, inject, test } from 'vitest';
import { measureBundle, POISSON_BUNDLE_LIMIT } from '../../scripts/package/bundle-size.js';
import { ENTRIES } from '../../scripts/package/entries.js';
import { run } from '../../scripts/system/processes.js';
import { root } from '../../scripts/vite/source.js';
import { relativeLinks } from '../docs/links.js';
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

test('the package holds modules, source maps, declarations, the manual and the licence', async () => {
  const entries = await readdir(installed);
  const expected = ['LICENSE', 'README.md', 'dist', 'docs', 'examples', 'package.json', 'schema'];
  expect(entries.filter((name) => name !== 'node_modules').sort()).toEqual(expected);
  const files = await readdir(join(installed, 'dist'), { recursive: true, withFileTypes: true });
  const others = files.filter((entry) => entry.isFile() && !/\.js(\.map)?$/.test(entry.name)).map(({ name }) => name);
  expect(others.sort()).toEqual(ENTRIES.flatMap(() => ['index-ts5.d.ts', 'index.d.ts']).sort());
  for (const { file } of ENTRIES) {
    expect(await readFile(join(installed, `dist/${file}.d.ts`), 'utf8')).not.toMatch(/^import |import\(/m);
  }
});

test('every relative link of the README and the manual holds in the package', () => {
  const links = relativeLinks(installed);
  expect(links.length).toBeGreaterThan(50);
  expect(links.filter(({ holds }) => !holds)).toEqual([]);
});

/** The stack of a refusal from deep within the package, as Node prints it. */
async function stackFrom(specifier, ...flags) {
  const program = `import { assemble } from '${specifier}';
    try { assemble({ grid: { size: [0] } }, 1); } catch (error) { console.log(error.stack); }`;
  await writeFile(join(project, 'fail.js'), program);
  return (await run(process.execPath, [...flags, 'fail.js'], { cwd: project })).replaceAll('\\', '/');
}

test('the stack of an error names our functions and files', async () => {
  const stack = await stackFrom('gridsolve');
  expect(stack).toMatch(/^GridsolveError: /);
  expect(stack).toMatch(/at gridOf \(.*gridsolve\/dist\/discretisation\/\w+\.js:/);
  expect(stack).toMatch(/at assemble \(.*gridsolve\/dist\/.*assemble\.js:/);
});

test.each(['gridsolve', './node_modules/gridsolve/dist/gridsolve.min.js'])(
  'with source maps, a stack from %s leads to the lines of the TypeScript',
  async (specifier) => {
    const stack = await stackFrom(specifier, '--enable-source-maps');
    const [, file, line] = /gridsolve\/(src\/[\w/]*assemble\.ts):(\d+)/.exec(stack);
    expect((await readFile(join(root, file), 'utf8')).split('\n')[line - 1]).toContain('gridOf(');
  },
);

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

test('that bundle holds no plate, mesh or file code, and no dense algebra', async () => {
  const dist = join(installed, 'dist');
  const foreign = ({ files, shaders }) =>
    [...files, ...shaders].filter((file) => /^(plate|mesh|files|dense)\//.test(file));
  expect(foreign(await measureBundle({ dist }))).toEqual([]);
  // The same question finds them where they are.
  expect(foreign(await measureBundle({ dist, names: ['createPlateSolver', 'readMatrixMarket'] }))).toEqual(
    expect.arrayContaining(['plate/operator.js', 'plate/laplacian', 'files/matrix-market/read.js']),
  );
});

test('a bundle with only the error class holds nothing else', async () => {
  expect((await measureBundle({ dist: join(installed, 'dist'), names: ['GridsolveError'] })).bytes).toBeLessThan(300);
});
