// `npm run test:package`. No alias and no plug-in: these checks see the package as a stranger does.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ['*.check.js'],
    globalSetup: 'set-up.js',
    reporters: 'verbose',
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
