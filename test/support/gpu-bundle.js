import { fileURLToPath } from 'node:url';

const shim = fileURLToPath(new URL('vitest-shim.js', import.meta.url));

/** The Vite settings that bundle a GPU test file into a module with `testNames()` and `runTest(index)`. */
export const gpuTestConfig = (file) => ({
  resolve: { alias: { vitest: shim } },
  plugins: [
    {
      name: 'gridsolve:gpu-test-entry',
      transform: (code, id) => (id === file ? `${code}\nexport { testNames, runTest } from 'vitest';` : null),
    },
  ],
});
