import type { CsrMatrix, Field, MeshField, MeshProblem, PlateProblem, PoissonProblem } from '../../index.js';
import type { SolverSettings, SolveSettings } from '../problem/types.js';

/** A problem with all its files read, as the library takes it. */
export type Loaded = { initial?: Field } & (
  | { kind: 'poisson'; problem: PoissonProblem; rhs: Field }
  | { kind: 'plate'; problem: PlateProblem; rhs: Field }
  | { kind: 'mesh'; problem: MeshProblem; rhs: MeshField }
  | { kind: 'matrix'; problem: CsrMatrix; rhs: Field }
);

/** All that a solve needs, in Node or in a browser. */
export type Task = Loaded & {
  /** The problem, in one line. */
  description: string;
  solver: SolverSettings;
  solve: Omit<SolveSettings, 'initial'>;
  /** Solutions to measure the error against, by what they are. */
  truths?: Record<string, number | ArrayLike<number>>;
};
