// @ts-check
import { mkdtemp, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { minify, normalizePath } from 'vite';
import { bundleChunk } from '../vite/bundle.js';
import { buildModules } from './modules.js';

export const POISSON_BUNDLE_LIMIT = 130_000;

/**
 * What a consumer's bundle spends on some of the library's exports: the bytes, minified and gzipped, the files of
 * the package that they come from, and the names of the shaders among them.
 * @param {{ names?: string[], dist?: string }} [options] `dist` is a built package's folder; by default one is built
 */
export async function measureBundle({ names = ['createContext', 'createPoissonSolver'], dist } = {}) {
  const folder = await mkdtemp(join(tmpdir(), 'gridsolve-size-'));
  try {
    if (!dist) {
      await writeFile(join(folder, 'package.json'), '{ "type": "module", "sideEffects": false }');
      await buildModules((dist = join(folder, 'dist')));
    }
    const base = await realpath(dist);
    const entry = join(folder, 'entry.js');
    await writeFile(entry, `export { ${names.join(', ')} } from ${JSON.stringify(join(base, 'index.js'))};`);
    const { code, modules } = await bundleChunk(entry);
    const used = Object.keys(modules).filter((id) => modules[id].renderedLength > 0);
    return {
      bytes: gzipSync((await minify('bundle.js', code, { module: true })).code).length,
      files: used.map((id) => normalizePath(relative(base, id))),
      shaders: modules[normalizePath(join(base, 'shaders.js'))]?.code?.match(/(?<=\bname: ")[^"]+/g) ?? [],
    };
  } finally {
    await rm(folder, { recursive: true });
  }
}
