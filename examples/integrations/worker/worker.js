// Import maps do not reach workers, so the path is spelt out. With a bundler, import from 'gridsolve'.
import { createContext, createPoissonSolver } from './node_modules/gridsolve/dist/index.js';

// Not awaited here: a message that arrives before there is a handler is lost.
const opening = createContext({ backend: 'webgpu' });

self.onmessage = async ({ data: { size, rhs } }) => {
  try {
    const context = await opening;
    const solver = await createPoissonSolver(context, { grid: { size } });
    const { solution } = await solver.solve(rhs).finally(() => solver.destroy());
    self.postMessage({ backend: context.backend, solution }, [solution.buffer]);
  } catch (error) {
    self.postMessage({ error: error.message });
  }
};
