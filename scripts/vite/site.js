// @ts-check
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { manual } from './manual.js';
import { root, sourceConfig } from './source.js';

const examples = join(root, 'examples');

/** The index, and each folder of examples/ that has a page. The integrations are projects of their own. */
const findPages = () =>
  ['.', ...readdirSync(examples)]
    .filter((folder) => folder !== 'integrations')
    .map((folder) => join(examples, folder, 'index.html'))
    .filter((page) => existsSync(page));

/**
 * The example pages and the manual as one site. Its links are relative, so it works under any path.
 * @param {string} [outDir]
 * @returns {import('vite').InlineConfig}
 */
export const siteConfig = (outDir = join(root, 'out', 'site')) => ({
  ...sourceConfig(),
  plugins: [...sourceConfig().plugins, manual()],
  configFile: false,
  root: examples,
  base: './',
  appType: 'mpa',
  worker: { format: 'es', plugins: () => sourceConfig().plugins },
  server: { fs: { allow: [root] } },
  build: { outDir, emptyOutDir: true, target: 'es2022', rolldownOptions: { input: findPages() } },
});
