// @ts-check
import { fileURLToPath } from 'node:url';
import { perPrecision } from './per-precision.js';
import { wgsl } from './wgsl.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** What Vite needs to compile the library's source, with `gridsolve` resolving to it. */
export const sourceConfig = () => ({
  plugins: [wgsl(), perPrecision()],
  resolve: { alias: { gridsolve: `${root}src/index.ts` } },
});
