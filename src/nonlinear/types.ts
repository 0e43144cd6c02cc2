import type { Precision } from '../base/precision.js';
import type { Field, PoissonProblem, ProblemChanges } from '../discretisation/types.js';
import type { Quantities, Solver, Surface } from '../solver/types.js';

/** A term that depends on the solution at the same point. Both functions run on the host, and a solve calls them only at unknowns. */
export interface NonlinearTerm {
  value(u: number, x: number, y: number, z: number): number;
  /** ∂value/∂u, of either sign. */
  derivative(u: number, x: number, y: number, z: number): number;
}

/** The equation −∇·(k∇u) + c·u + value(u) = f on a grid. */
export interface NonlinearProblem extends PoissonProblem {
  nonlinear: NonlinearTerm;
}

/** What a nonlinear solver's `update` may replace. */
export type NonlinearChanges = ProblemChanges & { nonlinear?: NonlinearTerm };

export interface NonlinearOptions {
  /** That of the result and of the linear steps; `'f32'` by default. The iterate and its residual are always in f64. */
  precision?: Precision;
}

/** A solver whose iterations are Newton steps. Its fluxes add up to ∫(c·u + value(u) − f). */
export interface NonlinearSolver extends Solver, Quantities<Surface, Field> {
  /** Always throws: each step calls the term's functions on the host. */
  encode: Solver['encode'];
  /** Replaces parts of the problem, the term among them. A refused update changes nothing. */
  update(changes: NonlinearChanges): Promise<void>;
}
