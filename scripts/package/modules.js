// @ts-check
import { writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { build, normalizePath } from 'vite';
import { root, sourceConfig } from '../vite/source.js';
import { shaderName } from '../vite/wgsl.js';
import { DECLARATIONS_BEFORE_6, publicDeclarations } from './declarations.js';

/** The package's file for a module, with no extension: that of its source. @param {string} id a module's path */
function fileOf(id) {
  if (shaderName(id)) return `shaders/${shaderName(id)}`;
  const path = normalizePath(relative(join(root, 'src'), id));
  return path === 'index.ts' || path.startsWith('.') ? null : path.replace(/\.ts$/, '');
}

/** @param {string} outDir @param {import('vite').Rolldown.OutputOptions} output @param {boolean} emptyOutDir */
const compile = (outDir, output, emptyOutDir) =>
  build({
    ...sourceConfig(),
    root,
    configFile: false,
    logLevel: 'warn',
    build: {
      outDir,
      emptyOutDir,
      minify: false,
      sourcemap: true,
      target: 'es2022',
      lib: { entry: join(root, 'src/index.ts'), formats: ['es'] },
      rolldownOptions: { preserveEntrySignatures: 'allow-extension', checks: { bundlerTimings: false }, output },
    },
  });

/** A file and a source map for each source file, so that any bundler can drop the unused ones. @param {string} outDir */
export async function buildModules(outDir) {
  const output = {
    entryFileNames: 'index.js',
    chunkFileNames: '[name].js',
    minifyInternalExports: false,
    topLevelVar: false,
    codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: fileOf, debugName: 'files' }] },
  };
  await compile(outDir, output, true);
}

/** The whole library as one minified module with its source map, for a page with no bundler. @param {string} outDir */
export async function buildSingleFile(outDir) {
  await compile(outDir, { entryFileNames: 'gridsolve.min.js', codeSplitting: false, minify: true }, false);
}

/** @param {string} outDir */
export async function buildDeclarations(outDir) {
  await writeFile(join(outDir, 'index.d.ts'), await publicDeclarations());
  await writeFile(join(outDir, 'index-ts5.d.ts'), DECLARATIONS_BEFORE_6);
}
