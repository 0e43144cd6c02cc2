// @ts-check
import { join } from 'node:path';
import { build, minify } from 'vite';
import { bundle } from '../vite/bundle.js';
import { root, sourceConfig } from '../vite/source.js';

export const ENTRY = join(root, 'src/index.ts');

/** A file for each source file, so that any bundler can drop the unused ones. @param {string} outDir */
export const buildModules = (outDir) =>
  build({
    ...sourceConfig(),
    root,
    configFile: false,
    logLevel: 'warn',
    build: {
      outDir,
      emptyOutDir: true,
      minify: false,
      target: 'es2022',
      lib: { entry: ENTRY, formats: ['es'] },
      rolldownOptions: {
        output: {
          preserveModules: true,
          preserveModulesRoot: join(root, 'src'),
          // x-wgsl.js, which no shader plug-in of the consumer takes for its own.
          entryFileNames: ({ name }) => `${name.replaceAll('.', '-')}.js`,
        },
      },
    },
  });

/** One minified module with `entry` and all that it uses. @param {string} entry @param {import('vite').InlineConfig} [config] */
export async function minifiedBundle(entry, config) {
  return (await minify('bundle.js', await bundle(entry, config), { module: true })).code;
}
