import { createContext, createPoissonSolver, GridsolveError, type PoissonProblem } from 'gridsolve';

const output = document.querySelector('output')!;
const n = 129;
const membrane: PoissonProblem = { grid: { size: [n, n] }, boundary: { type: 'dirichlet', value: 0 } };

try {
  using context = await createContext({ backend: 'webgpu' });
  using solver = await createPoissonSolver(context, membrane, { method: 'multigrid', precision: 'df64' });
  const { solution } = await solver.solve(1, { rtol: 1e-8 });
  output.value = `${context.backend}: u = ${solution[(n * n - 1) / 2]} at the centre`;
} catch (error) {
  if (!(error instanceof GridsolveError)) throw error;
  output.value = `${error.code}: ${error.message}`;
}
