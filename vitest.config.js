import { defineConfig } from 'vitest/config';
import { sourceConfig } from './scripts/vite/source.js';
import { gpuTestsInChrome } from './test/support/gpu-plugin.js';

const { plugins, resolve } = sourceConfig();

export default defineConfig({
  plugins: [gpuTestsInChrome(), ...plugins],
  resolve,
  test: { include: ['test/**/*.test.js'], testTimeout: 240_000, hookTimeout: 240_000, maxWorkers: 2 },
});
