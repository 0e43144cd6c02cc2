// The solver for each kind of task, and what else it can tell of a solution.
import { createMeshSolver, createPlateSolver, createPoissonSolver, createSparseSolver } from '../../index.js';
import type { Context, FactorProgress, PlateOptions, PoissonOptions, Solver, SparseOptions } from '../../index.js';
import type { Step } from '../engine.js';
import type { Task } from './task.js';

const PHASES = { ordering: 'Order', factoring: 'Factor' };

export interface Prepared {
  solver: Solver;
  /** About where the relative residual stalls, in units of the roundoff. It only paces the progress bar. */
  residualFloor: number;
  quantities(solution: ArrayLike<number>): Promise<[string, number][]>;
}

export async function prepare(context: Context, task: Task, show: (step: Step) => void): Promise<Prepared> {
  const onProgress = ({ phase, fraction }: FactorProgress) => show({ label: PHASES[phase], fraction });
  const options = { ...task.solver, onProgress };
  const each = <T>(items: readonly T[], measure: (item: T, n: number) => Promise<[string, number]>) =>
    Promise.all(items.map(measure));
  switch (task.kind) {
    case 'poisson': {
      const { grid, shapes = [] } = task.problem;
      const solver = await createPoissonSolver(context, task.problem, task.solver as PoissonOptions);
      return {
        solver,
        residualFloor: 0.01 * Math.max(...grid.size) ** 2,
        quantities: (u) =>
          each(shapes, async (_, shape) => [`flux of shapes[${shape}]`, await solver.flux(u, { shape }, task.rhs)]),
      };
    }
    case 'plate': {
      const solver = await createPlateSolver(context, task.problem, options as PlateOptions);
      return {
        solver,
        residualFloor: 0.01 * Math.max(...task.problem.grid.size) ** 4,
        async quantities(w) {
          const forces = task.problem.supports?.length ? (await solver.reactions(w, task.rhs)).supports : [];
          return forces.map((force, n) => [`force on supports[${n}]`, force]);
        },
      };
    }
    case 'mesh': {
      const { mesh, boundary = {} } = task.problem;
      const solver = await createMeshSolver(context, task.problem, options as SparseOptions);
      const edges = Object.keys(mesh.edges ?? {}).filter((name) => Object.hasOwn(boundary, name));
      return {
        solver,
        residualFloor: 10,
        quantities: (u) => each(edges, async (name) => [`flux of ${name}`, await solver.flux(u, name, task.rhs)]),
      };
    }
    case 'matrix': {
      const solver = await createSparseSolver(context, task.problem, options as SparseOptions);
      return { solver, residualFloor: 10, quantities: async () => [] };
    }
  }
}
