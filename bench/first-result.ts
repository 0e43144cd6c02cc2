// Runs in a browser of its own, so that no shader is cached.
import { createContext, createPoissonSolver } from 'gridsolve';

export async function timeFirstResult() {
  const start = performance.now();
  const context = await createContext({ backend: 'webgpu' });
  const solver = await createPoissonSolver(context, { grid: { size: [257, 257] } });
  const { converged } = await solver.solve(1);
  if (!converged) throw new Error('The first solve did not converge.');
  const { dispatches, readbacks, bytesMoved } = context.stats();
  return { ms: performance.now() - start, dispatches, readbacks, bytesMoved };
}
