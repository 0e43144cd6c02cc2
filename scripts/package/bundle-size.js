// @ts-check
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildModules, minifiedBundle } from './modules.js';

export const POISSON_BUNDLE_LIMIT = 60_000;

/**
 * The bytes, minified and gzipped, that a consumer's bundle spends on some of the library's exports.
 * @param {{ names?: string[], dist?: string }} [options] `dist` is a built package's folder; by default one is built
 */
export async function bundleSize({ names = ['createContext', 'createPoissonSolver'], dist } = {}) {
  const folder = await mkdtemp(join(tmpdir(), 'gridsolve-size-'));
  try {
    if (!dist) {
      await writeFile(join(folder, 'package.json'), '{ "type": "module", "sideEffects": false }');
      await buildModules((dist = join(folder, 'dist')));
    }
    const entry = join(folder, 'entry.js');
    await writeFile(entry, `export { ${names.join(', ')} } from ${JSON.stringify(join(dist, 'index.js'))};`);
    return gzipSync(await minifiedBundle(entry)).length;
  } finally {
    await rm(folder, { recursive: true });
  }
}
