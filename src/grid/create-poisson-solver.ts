import { unsupported } from '../errors.js';
import type { Context } from '../context.js';
import type { PoissonProblem } from '../problem/types.js';
import type { Solver } from '../solver/types.js';
import type { PoissonOptions } from './options.js';

export const createPoissonSolver: (
  context: Context,
  problem: PoissonProblem,
  options?: PoissonOptions,
) => Promise<Solver> = () => {
  throw unsupported('Grid solvers are not available yet.');
};
