import { defineConfig } from 'vitest/config';
import { sourceConfig } from './scripts/vite/source.js';
import { gpuTestsInChrome } from './test/support/gpu-plugin.js';

const { plugins, resolve } = sourceConfig();

export default defineConfig(({ mode }) => ({
  plugins: [gpuTestsInChrome(), ...plugins],
  resolve,
  test: {
    include: [['pages', 'peers'].includes(mode) ? `test/${mode}/*.check.js` : 'test/**/*.test.js'],
    testTimeout: 240_000,
    hookTimeout: 240_000,
    maxWorkers: 2,
    globalSetup: 'test/support/global-set-up.js',
    // Loading Vite, Puppeteer and the library again for each file would take a fifth of the run.
    isolate: false,
  },
}));
