// @ts-check
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import MagicString from 'magic-string';
import { normalizePath } from 'vite';
import { root } from '../vite/source.js';
import { entrySources } from './entries.js';

/** Folders whose shaders are alike are neighbours, since gzip looks only 32 kB back. Any other comes last. */
const FOLDERS = [
  'backend',
  'fft',
  'solver',
  'stopping',
  'grid/live',
  'grid/black-box-multigrid',
  'grid/geometric-multigrid',
  'grid/constant-stencil',
  'amg',
  'vectors',
  'methods',
  'grid/spectral',
  'grid/variable-stencil',
];

/** @param {string} file below shaders/ */
const rankOf = (file) => [...FOLDERS.map((folder) => `${folder}/`), ''].findIndex((start) => file.startsWith(start));

/**
 * Puts the shaders before all other code, by folder and then by path. A bundler keeps modules in the order
 * in which they are first imported, so each entry imports them all; those that nothing uses are still dropped.
 * @returns {import('vite').Plugin}
 */
export function shaderOrder() {
  const entries = Object.values(entrySources(root)).map(normalizePath);
  const imports = readdirSync(join(root, 'shaders'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.wgsl'))
    .map(normalizePath)
    .sort()
    .sort((a, b) => rankOf(a) - rankOf(b))
    .map((file) => normalizePath(join(root, 'shaders', file)))
    .flatMap((path) => [`${path}?text`, path])
    .map((id) => `import ${JSON.stringify(id)};`);
  return {
    name: 'gridsolve:shader-order',
    enforce: 'post',
    transform(code, id) {
      if (!entries.includes(id)) return null;
      const output = new MagicString(code).prepend(imports.join(''));
      return { code: output.toString(), map: output.generateMap({ hires: 'boundary' }) };
    },
  };
}
