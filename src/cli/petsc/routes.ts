// Which of PETSc's solvers a system gets. The driver tries them in turn, until one converges.
import type { Build } from './ranks.js';
import type { System } from './slab.js';

interface Route {
  method: 'cg' | 'gmres';
  preconditioner: 'hypre' | 'lu' | 'none';
  /** The library that factors. */
  package?: string;
  maxIterations: number;
}

/** BoomerAMG needs tens on what it is made for, and a factor one or two for each pass. */
const ITERATIONS = { suited: 500, factor: 50, lastResort: 20_000 };

export function routesFor(nature: System['nature'], { ranks, packages }: Build, maxIterations?: number): Route[] {
  const route = (method: Route['method'], preconditioner: Route['preconditioner'], most: number): Route => ({
    method,
    preconditioner,
    maxIterations: maxIterations ?? most,
  });
  // PETSc's own factorisation is serial, and does not pivot.
  const library = ['mumps', 'superlu_dist'].find((name) => packages.includes(name)) ?? (ranks === 1 && 'petsc');
  const factor = library ? [{ ...route('gmres', 'lu', ITERATIONS.factor), package: library }] : [];
  const orElse = (other: Route) => (library ? factor : [other]);
  const cg = route('cg', 'hypre', ITERATIONS.suited);
  return {
    diffusion: [cg],
    bending: orElse(route('cg', 'hypre', ITERATIONS.lastResort)),
    symmetric: [cg, ...orElse(route('gmres', 'none', ITERATIONS.lastResort))],
    general: [route('gmres', 'hypre', ITERATIONS.suited), ...orElse(route('gmres', 'none', ITERATIONS.lastResort))],
    'weak-diagonal': orElse(route('gmres', 'none', ITERATIONS.lastResort)),
  }[nature];
}
