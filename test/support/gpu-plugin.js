import { fileURLToPath } from 'node:url';

const runner = fileURLToPath(new URL('run-in-chrome.js', import.meta.url));

/** In Node, a *.gpu.test.js file stands for its tests, each of which then runs in Chrome. */
export const gpuTestsInChrome = () => ({
  name: 'gridsolve:gpu-tests',
  enforce: 'pre',
  load: (id) =>
    id.endsWith('.gpu.test.js')
      ? `import { runInChrome } from ${JSON.stringify(runner)}; await runInChrome(${JSON.stringify(id)});`
      : null,
});
