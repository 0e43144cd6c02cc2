// @ts-check
import { build, mergeConfig } from 'vite';
import { root, sourceConfig } from './source.js';

/**
 * One ES module that holds `entry` and all that it imports.
 * @param {string} entry
 * @param {import('vite').InlineConfig} [config]
 */
export async function bundleChunk(entry, config = {}) {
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
      rolldownOptions: { output: { codeSplitting: false } },
    },
  };
  const [{ output }] = /** @type {import('vite').Rolldown.RolldownOutput[]} */ (await build(mergeConfig(base, config)));
  return output[0];
}

/** That module's text. @param {string} entry @param {import('vite').InlineConfig} [config] */
export const bundle = async (entry, config) => (await bundleChunk(entry, config)).code;
