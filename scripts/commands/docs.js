// @ts-check
// Generates docs/api from the doc comments. With --check it changes nothing, and fails if docs/api is out of date.
import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { Application } from 'typedoc';
import { CommandError } from '../system/command-error.js';
import { root } from '../vite/source.js';

const published = join(root, 'docs/api');

/** @param {string} out */
async function generate(out) {
  const app = await Application.bootstrapWithPlugins({ options: join(root, 'typedoc.json'), out });
  const project = await app.convert();
  if (project) app.validate(project);
  if (project) await app.generateOutputs(project);
  if (!project || app.logger.hasErrors()) throw new CommandError('The API reference could not be generated.');
}

/** @param {string} folder */
async function contents(folder) {
  const names = (await readdir(folder, { recursive: true }).catch(() => [])).filter((name) => name.endsWith('.md'));
  return Promise.all(names.sort().map(async (name) => [name, await readFile(join(folder, name), 'utf8')]));
}

if (parseArgs({ options: { check: { type: 'boolean' } } }).values.check) {
  const fresh = await mkdtemp(join(tmpdir(), 'gridsolve-docs-'));
  try {
    await generate(fresh);
    if (!isDeepStrictEqual(await contents(fresh), await contents(published))) {
      throw new CommandError('docs/api is out of date. Run `npm run docs` and commit the result.');
    }
  } finally {
    await rm(fresh, { recursive: true });
  }
  console.log('docs/api is current.');
} else {
  await generate(published);
  console.log('Wrote docs/api.');
}
