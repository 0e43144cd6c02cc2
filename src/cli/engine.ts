// What the command asks of whatever solves: the library itself, or PETSc.
import type { AdapterDescription, SolveReport } from '../index.js';
import type { ParsedProblem } from './problem/types.js';

export const OUTPUT_FORMATS = ['npy', 'vti', 'vtu', 'csv', 'png', 'mtx'] as const;

/** One `--out`, whose format suits the problem. */
export interface Output {
  format: (typeof OUTPUT_FORMATS)[number];
  /** As messages call it. */
  name: string;
  path: string;
  /** Where an engine writes. The command moves it to `path` once all are whole, and otherwise removes it. */
  draft: string;
}

/** How far a long piece of work has come. */
export interface Step {
  label: string;
  /** From 0 to 1. */
  fraction: number;
  iteration?: number;
  residual?: number;
}

export interface Job {
  parsed: ParsedProblem;
  /** Written only if the solve converged. */
  outputs: Output[];
  /** An interrupt. The engine ends its processes, removes its scratch files, and rejects with the signal's reason. */
  signal: AbortSignal;
  show(step: Step): void;
}

/** All that the report tells. Not converging is a status here too; bad input is a `GridsolveError`. */
export interface Outcome extends SolveReport {
  backend: 'webgpu' | 'cpu' | 'petsc';
  adapter?: AdapterDescription;
  /** More about where it ran: why on the CPU, or on how many ranks. */
  place?: string;
  /** PETSc's processes. */
  ranks?: number;
  precision: string;
  /** The problem, in one line. */
  problem: string;
  /** The solution's least and largest value. */
  range?: [number, number];
  /** max|u − u*| / max|u*|, by what u* is. */
  errors?: Record<string, number>;
  /** What else the solution tells, by its name: the flux through a shape, the force on a column. */
  quantities?: Record<string, number>;
  /** In milliseconds. `finish` follows the last iteration. */
  times: { setUp: number; iterate: number; finish: number };
  work?: { dispatches: number; readbacks: number; liveBytes: number };
}
