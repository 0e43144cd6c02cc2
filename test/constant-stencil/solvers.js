import { createPoissonSolver } from 'gridsolve';
import { cpuContext, gpuContext, owned } from '../support/contexts.js';

export const BACKENDS = ['webgpu', 'cpu'];
export const LIMIT = { f32: 1e-6, df64: 1e-12, f64: 1e-13 };

export const contextFor = (backend) =>
  backend === 'cpu' ? cpuContext() : gpuContext(backend === 'webgpu' ? 'default' : backend);

/** A solver for the unit box, destroyed with the test. `backend` may also name a variant of gpuContext. */
export const boxSolver = async (backend, size, options, problem) =>
  owned(createPoissonSolver(await contextFor(backend), { grid: { size }, ...problem }, options));

/** What `action` adds to a context's counts. */
export async function countsOf(context, action) {
  const before = context.stats();
  await action();
  return Object.fromEntries(Object.entries(context.stats()).map(([name, value]) => [name, value - before[name]]));
}
