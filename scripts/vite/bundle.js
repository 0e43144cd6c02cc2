// @ts-check
import { build, mergeConfig } from 'vite';
import { entrySources } from '../package/entries.js';
import { root, sourceConfig } from './source.js';

/** @param {string | Record<string, string>} entry @param {import('vite').InlineConfig} config */
async function chunksOf(entry, config) {
  const base = {
    ...sourceConfig(),
    root,
    configFile: false,
    logLevel: 'error',
    build: {
      write: false,
      minify: false,
      target: 'es2022',
      lib: { entry, formats: ['es'] },
      rolldownOptions: {
        output: typeof entry === 'string' ? { codeSplitting: false } : { entryFileNames: '[name].js' },
      },
    },
  };
  const [{ output }] = /** @type {import('vite').Rolldown.RolldownOutput[]} */ (await build(mergeConfig(base, config)));
  return output;
}

/**
 * One ES module that holds `entry` and all that it imports.
 * @param {string} entry
 * @param {import('vite').InlineConfig} [config]
 */
export const bundleChunk = async (entry, config = {}) => (await chunksOf(entry, config))[0];

/** The text of each of the library's entries, and of the modules that they share, by their paths. */
export async function bundleEntries() {
  const chunks = await chunksOf(entrySources(root), {});
  return chunks.flatMap((chunk) => (chunk.type === 'chunk' ? [{ path: chunk.fileName, code: chunk.code }] : []));
}

/** That module's text. @param {string} entry @param {import('vite').InlineConfig} [config] */
export const bundle = async (entry, config) => (await bundleChunk(entry, config)).code;
