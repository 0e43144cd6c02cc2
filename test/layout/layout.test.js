import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ESLint } from 'eslint';
import { normalizePath } from 'vite';
import { expect, test } from 'vitest';
import { LAYERS, mayUse } from '../../scripts/lint/layers.js';
import { root } from '../../scripts/vite/source.js';

const eslint = new ESLint({ cwd: root, ruleFilter: ({ ruleId }) => ruleId.startsWith('layout/') });

/** What the project's own configuration says of this code, were it in src/<file>. */
async function complaints(file, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: join(root, 'src', file) });
  return messages.map(({ ruleId, messageId, severity }) => `${severity === 2 ? '' : 'warning '}${ruleId} ${messageId}`);
}

test.each([
  ['layers upward', 'methods/new.ts', "import { a } from '../solver/system.js';"],
  ['layers upward', 'methods/cg/new.ts', "import type { A } from '../../solver/system.js';"],
  ['layers upward', 'methods/new.ts', "export * from '../solver/system.js';"],
  ['layers upward', 'methods/new.ts', "export { a } from '../solver/system.js';"],
  ['layers upward', 'methods/new.ts', "await import('../solver/system.js');"],
  ['layers upward', 'methods/new.ts', "type A = import('../solver/system.js').A;"],
  ['layers upward', 'vectors/new.ts', "import a from '../../shaders/stopping/state.wgsl?text';"],
  ['layers upward', 'grid/new.ts', "import { a } from '../sparse/plan.js';"],
  ['layers upward', 'plate/new.ts', "import { a } from '../index.js';"],
  ['layers upward', 'plate/new.ts', "import { a } from 'gridsolve';"],
  ['layers upward', 'plate/new.ts', "import { a } from '../../bench/harness.js';"],
  ['layers upward', 'mesh/new.ts', "import { a } from '../eigen/modes.js';"],
  ['layers unplaced', 'utils/new.ts', 'export const a = 1;'],
  ['layers unplaced', 'new.ts', 'export const a = 1;'],
  ['no-cycle cycle', 'backend/kernel.ts', "import type { Scope } from './backend.js';"],
  ['no-cycle cycle', 'backend/gpu/flags.ts', "import { createContext } from '../context.js';"],
  ['kernel-files file', 'fft/new.ts', "import { defineKernel } from '../backend/kernel.js';"],
  ['kernel-files file', 'fft/new.ts', "import shader from '../../shaders/fft/copy.wgsl';"],
  ['kernel-files folder', 'fft/real/kernels.ts', "import shader from '../../../shaders/fft/copy.wgsl';"],
])('the lint fails with %s in %s: %s', async (complaint, file, code) => {
  expect(await complaints(file, code)).toEqual([`layout/${complaint}`]);
});

test.each([
  ['solver/new.ts', "import { a } from '../methods/method.js'; import { b } from './system.js';"],
  ['stepping/new.ts', "import { a } from '../plate/types.js';"],
  ['cli/new.ts', "import { a } from '../index.js'; import { b } from 'node:fs';"],
  [
    'fft/new-kernels.ts',
    "import a from '../../shaders/fft/copy.wgsl'; import { defineKernel } from '../backend/kernel.js';",
  ],
])('the lint allows in %s: %s', async (file, code) => {
  expect(await complaints(file, code)).toEqual([]);
});

test('shaders/ mirrors src/, and its includes keep to the layers', () => {
  const shaders = readdirSync(join(root, 'shaders'), { recursive: true })
    .map(normalizePath)
    .filter((path) => path.endsWith('.wgsl'));
  expect(shaders.filter((path) => !existsSync(join(root, 'src', posix.dirname(path))))).toEqual([]);

  const includes = shaders.flatMap((path) => {
    const names = readFileSync(join(root, 'shaders', path), 'utf8').match(/(?<=^\/\/ #include ")[^"]+/gm) ?? [];
    return names.map((name) => [path, posix.join(posix.dirname(path), name)]);
  });
  expect(includes.length).toBeGreaterThan(0);
  expect(includes.filter(([from, to]) => !mayUse(from.split('/')[0], to.split('/')[0]))).toEqual([]);
});

test('the architecture page lists the folders of src/, in the order of their layers', () => {
  const page = readFileSync(join(root, 'docs/architecture.md'), 'utf8');
  const listed = page.match(/(?<=^\| `)[\w-]+(?=\/` +\|)/gm);
  expect(listed).toEqual(LAYERS.flat().filter((name) => !name.endsWith('.ts') && existsSync(join(root, 'src', name))));
});
