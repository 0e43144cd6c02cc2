// @ts-check
import { fileURLToPath } from 'node:url';
import { ENTRIES } from '../package/entries.js';
import { perPrecision } from './per-precision.js';
import { wgsl } from './wgsl.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** What Vite needs to compile the library's source, with the package's entries resolving to it. */
export const sourceConfig = (shaders = { comments: true }) => ({
  plugins: [wgsl(shaders), perPrecision()],
  resolve: {
    alias: ENTRIES.map(({ specifier, file }) => ({
      find: new RegExp(`^${specifier}$`),
      replacement: `${root}src/${file}.ts`,
    })),
  },
});
