// Compiled against the packed package, under several configurations. Each expected error shows that a type bites.
import { createContext, createPoissonSolver, GridsolveError, type Field, type SolveResult } from 'gridsolve';
import { eigh, multiply, type DenseMatrix } from 'gridsolve/dense';

export async function solve(rhs: Field, output: GPUBuffer): Promise<number[]> {
  using context = await createContext();
  using solver = await createPoissonSolver(context, { grid: { size: [9, 9] } }, { method: 'cg', precision: 'df64' });
  const result: SolveResult = await solver.solve(rhs, { rtol: 1e-8 });

  // @ts-expect-error: a misspelt method
  await createPoissonSolver(context, { grid: { size: [9, 9] } }, { method: 'multi-grid' });
  // @ts-expect-error: text is neither a field nor a buffer
  await solver.solve('1');
  // @ts-expect-error: a solution that stays on the GPU is not in the result
  const { solution } = await solver.solve(rhs, { output });

  return [...result.solution, ...solution];
}

export async function spectrumOfSquare(a: DenseMatrix): Promise<number[]> {
  using context = await createContext();
  // @ts-expect-error: only eigh has a mass
  await multiply(context, a, a, { mass: a });
  return [...(await eigh(context, await multiply(context, a, a), { precision: 'df64' })).values];
}

export const isLost = (error: unknown) => error instanceof GridsolveError && error.code === 'device-lost';
