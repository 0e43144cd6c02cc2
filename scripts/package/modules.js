// @ts-check
import { writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { build, normalizePath } from 'vite';
import { root, sourceConfig } from '../vite/source.js';
import { shaderName } from '../vite/wgsl.js';
import { DECLARATIONS_BEFORE_6, publicDeclarations } from './declarations.js';
import { ENTRIES, entrySources } from './entries.js';
import { shaderOrder } from './shader-order.js';

/**
 * The package's file for a module, with no extension: that of its source. The shaders share one, so that WGSL lies
 * beside WGSL in a user's bundle, where gzip looks only 32 kB back for repeats.
 * @param {string} id a module's path
 */
function fileOf(id) {
  if (shaderName(id)) return 'shaders';
  const path = normalizePath(relative(join(root, 'src'), id));
  return ENTRIES.some(({ file }) => path === `${file}.ts`) || path.startsWith('.') ? null : path.replace(/\.ts$/, '');
}

/**
 * @param {string} outDir
 * @param {string | Record<string, string>} entry
 * @param {import('vite').Rolldown.OutputOptions} output
 * @param {boolean} emptyOutDir
 */
function compile(outDir, entry, output, emptyOutDir) {
  const { plugins, resolve } = sourceConfig({ comments: false });
  return build({
    plugins: [...plugins, shaderOrder()],
    resolve,
    root,
    configFile: false,
    logLevel: 'warn',
    build: {
      outDir,
      emptyOutDir,
      minify: false,
      sourcemap: true,
      target: 'es2022',
      lib: { entry, formats: ['es'] },
      rolldownOptions: {
        preserveEntrySignatures: 'allow-extension',
        // Constants keep their names. Inlining one also leaves a bare import behind, of which esbuild warns.
        optimization: { inlineConst: false },
        checks: { bundlerTimings: false },
        output,
      },
    },
  });
}

/** A file and a source map for each TypeScript file, so that any bundler can drop the unused ones. @param {string} outDir */
export async function buildModules(outDir) {
  const output = {
    entryFileNames: '[name].js',
    chunkFileNames: '[name].js',
    minifyInternalExports: false,
    topLevelVar: false,
    codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: fileOf, debugName: 'files' }] },
  };
  await compile(outDir, entrySources(root), output, true);
}

/** The main entry as one minified module with its source map, for a page with no bundler. @param {string} outDir */
export async function buildSingleFile(outDir) {
  await compile(
    outDir,
    join(root, 'src/index.ts'),
    { entryFileNames: 'gridsolve.min.js', codeSplitting: false, minify: true },
    false,
  );
}

/** @param {string} outDir */
export async function buildDeclarations(outDir) {
  for (const { file } of ENTRIES) {
    await writeFile(join(outDir, `${file}.d.ts`), await publicDeclarations(file));
    await writeFile(join(outDir, `${file}-ts5.d.ts`), DECLARATIONS_BEFORE_6);
  }
}
