// @ts-check
import { writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { build, minify, normalizePath } from 'vite';
import { bundle } from '../vite/bundle.js';
import { root, sourceConfig } from '../vite/source.js';
import { DECLARATIONS_BEFORE_6, publicDeclarations } from './declarations.js';
import { shortenNames } from './shorten-names.js';

const ENTRY = join(root, 'src/index.ts');

/**
 * The shaders are plain data, which bundlers drop one by one, so they share a file. Side by side they compress better.
 * @param {string} id a module's path
 */
function fileOf(id) {
  if (/\.wgsl(\?|$)/.test(id)) return 'shaders';
  const path = normalizePath(relative(join(root, 'src'), id));
  return path === 'index.ts' || path.startsWith('.') ? null : path.replace(/\.ts$/, '');
}

/** A file for each source file, so that any bundler can drop the unused ones, and the declarations. @param {string} outDir */
export async function buildModules(outDir) {
  const { plugins, resolve } = sourceConfig({ labelled: false });
  const declarations = await publicDeclarations();
  await build({
    plugins: [...plugins, shortenNames(declarations)],
    resolve,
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
        preserveEntrySignatures: 'allow-extension',
        checks: { bundlerTimings: false },
        output: {
          entryFileNames: 'index.js',
          chunkFileNames: '[name].js',
          minifyInternalExports: false,
          // Not every consumer's minifier compresses as well. Local names and the layout stay, for debugging.
          minify: { compress: true, mangle: false, codegen: { removeWhitespace: false } },
          topLevelVar: false,
          codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: fileOf, debugName: 'files' }] },
        },
      },
    },
  });
  await writeFile(join(outDir, 'index.d.ts'), declarations);
  await writeFile(join(outDir, 'index-ts5.d.ts'), DECLARATIONS_BEFORE_6);
}

/** One minified module with `entry` and all that it uses. @param {string} entry @param {import('vite').InlineConfig} [config] */
export async function minifiedBundle(entry, config) {
  return (await minify('bundle.js', await bundle(entry, config), { module: true })).code;
}
