import { defineConfig } from 'vitest/config';
import { sourceConfig } from './scripts/vite/source.js';
import { gpuTestsInChrome } from './test/support/gpu-plugin.js';

const { plugins, resolve } = sourceConfig();

const LONG = 'test/**/*.long.*';
const SUITES = {
  long: { include: [LONG] },
  pages: { include: ['test/pages/*.check.js'] },
  peers: { include: ['test/peers/*.check.js'] },
};

export default defineConfig(({ mode }) => ({
  plugins: [gpuTestsInChrome(), ...plugins],
  resolve,
  test: {
    ...(SUITES[mode] ?? { include: ['test/**/*.test.js'], exclude: [LONG, '**/node_modules/**'] }),
    testTimeout: 240_000,
    hookTimeout: 240_000,
    maxWorkers: 2,
    globalSetup: 'test/support/global-set-up.js',
    // Loading Vite, Puppeteer and the library again for each file would take a fifth of the run.
    isolate: false,
  },
}));
