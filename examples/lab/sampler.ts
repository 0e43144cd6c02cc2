import { createContext, createPoissonSolver, type PoissonProblem, type GridSolver } from 'gridsolve';
import type { Run } from './stage.js';

/**
 * `sample` is a solver's method, since it must know the boundaries. Time steps and modes borrow it from a solver of
 * their problem that never solves, and so takes the method with the least set-up. It is all on the host, and needs no
 * `destroy`. Calls must take turns.
 */
export function createSampler() {
  let solver: GridSolver | undefined;
  let posed: PoissonProblem | undefined;

  return (problem: PoissonProblem): Run['sample'] =>
    async (field, points) => {
      if (problem !== posed) {
        const { grid, ...changes } = problem;
        if (solver) await solver.update(changes);
        else
          solver = await createPoissonSolver(
            await createContext({ backend: 'cpu' }),
            { grid, ...changes },
            { method: 'jacobi' },
          );
        posed = problem;
      }
      return solver!.sample(field, points);
    };
}
