// @ts-check
import { chmod, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'vite';
import { root, sourceConfig } from '../vite/source.js';

/** What the command imports, and a build leaves to Node. */
export const OUTSIDE = /^(node:.*|csv-parse\/sync|d3-scale-chromatic|jsep|pngjs|webgpu)$/;

/**
 * The `gridsolve` command, with its own copy of the library: nothing in the package imports it, and it starts without
 * loading hundreds of modules.
 * @param {string} dist
 */
export async function buildCommand(dist) {
  const output = { entryFileNames: 'bin.js', chunkFileNames: '[name].js', minifyInternalExports: false };
  await build({
    ...sourceConfig({ comments: false }),
    root,
    configFile: false,
    logLevel: 'warn',
    build: {
      outDir: join(dist, 'cli'),
      emptyOutDir: true,
      minify: false,
      target: 'es2022',
      lib: { entry: join(root, 'src/cli/bin.ts'), formats: ['es'] },
      rolldownOptions: { external: OUTSIDE, checks: { bundlerTimings: false }, output },
    },
  });
  await chmod(join(dist, 'cli/bin.js'), 0o755);
}

/** The same in an empty folder outside the package, ready to run. Gives its path. @param {string} folder */
export async function commandIn(folder) {
  await buildCommand(folder);
  await writeFile(join(folder, 'package.json'), '{ "type": "module" }');
  await symlink(join(root, 'node_modules'), join(folder, 'node_modules'));
  return join(folder, 'cli/bin.js');
}
