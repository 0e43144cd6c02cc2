import type { Field, ProblemChanges, Side } from '../discretisation/types.js';
import type { Status } from '../stopping/verdict.js';

export interface Progress {
  iteration: number;
  residual: number;
}

export interface SolveOptions {
  /** The first guess; 0 by default. */
  initial?: Field | GPUBuffer;
  /** Stop at ‖f − Au‖₂ ≤ max(rtol·‖b‖₂, atol). With neither, the solve runs to the precision's limit. */
  rtol?: number;
  atol?: number;
  /** With `rtol: 0`, exactly this many iterations are done. */
  maxIterations?: number;
  /** Leaves the solution on the GPU; the result then has no `solution`. */
  output?: GPUBuffer;
  /** Also runs the same method on the CPU and the most robust one in f64, and compares. */
  verify?: boolean;
  /** An aborted solve rejects with the signal's reason, and the solver stays usable. */
  signal?: AbortSignal;
  /** Called for every iteration, in bursts as the device reports them. */
  onProgress?: (progress: Progress) => void;
}

export interface Verification {
  /** max|gpu − cpu| / max|cpu| */
  difference: number;
  /** The difference that rounding explains. */
  bound: number;
  /** max|u − u*| / max|u*|, against an f64 solve on the CPU by the most robust route. */
  error: number;
  /** False if `difference` exceeds `bound`, or if `error` belies a solve with no tolerance that says `'converged'`. */
  ok: boolean;
}

/** How a solve went. A solve with `output` returns only this. */
export interface SolveReport {
  converged: boolean;
  status: Status;
  /** The method that ran, which tells what `'auto'` chose. */
  method: string;
  /** The preconditioner of a Krylov method. */
  preconditioner?: string;
  iterations: number;
  /** ‖f − Au‖₂ over the unknowns: at the start, then after each iteration. */
  residuals: number[];
  /**
   * An estimate of max|u − u*| / max|u*|, where u* solves exactly the discrete system of the data as it was given.
   * It errs on the large side, and is `Infinity` where nothing is known.
   */
  errorEstimate: number;
  /** The constant of largest magnitude that was taken from f in a singular region; absent if there is none. */
  rhsShift?: number;
  verification?: Verification;
}

/** The result of a solve: its report, and the solution. */
export interface SolveResult extends SolveReport {
  /** A `Float32Array` in f32, and otherwise a `Float64Array`. */
  solution: Float32Array | Float64Array;
}

export interface EncodeOptions {
  rhs: GPUBuffer;
  /** The first guess, and then the result. */
  solution: GPUBuffer;
  /** Without it, `'auto'`, multigrid, direct and plate solvers record enough for a default solve's accuracy. */
  iterations?: number;
  /**
   * Takes four f32: the status (0 converged, 1 max-iterations, 2 precision-limit, 3 diverged, 4 breakdown, 5 input not
   * finite), the iterations, ‖r‖/‖b‖ and the error estimate.
   */
  report?: GPUBuffer;
}

/** A prepared problem. Calls to `solve` and `update` may overlap; they take effect in order. */
export interface Solver extends Disposable {
  solve(rhs: Field | GPUBuffer, options: SolveOptions & { output: GPUBuffer }): Promise<SolveReport>;
  solve(rhs: Field | GPUBuffer, options?: SolveOptions): Promise<SolveResult>;
  /** Records a solve into your encoder. It does not await, submit or read back, and creates no buffer or pipeline. */
  encode(encoder: GPUCommandEncoder, options: EncodeOptions): void;
  /** Replaces parts of a grid problem. Submit recorded work first. A refused update changes nothing. */
  update(changes: ProblemChanges): Promise<void>;
  destroy(): void;
}

/** A solver of a grid problem, whose fields may be in GPU buffers. */
export interface PoissonSolver extends Solver {
  /**
   * Records the reading of the problem's `GPUBuffer` fields, and the set-up that follows from them. Solves that run after
   * it see the new problem. It does not await, submit or read back, and creates no buffer or pipeline. If no field is a
   * buffer, it records no work.
   */
  encodeUpdate(encoder: GPUCommandEncoder): void;
}

/** The derivatives of a solution along each of the problem's axes, laid out as the solution is. */
export interface Gradient {
  x: Float64Array;
  y?: Float64Array;
  z?: Float64Array;
}

export interface SampleOptions {
  /** `'cubic'` by default. `'linear'` does not overshoot between grid points. */
  order?: 'linear' | 'cubic';
}

/** What can be measured of a solution. Each call takes its turn among the solves and updates, and computes in f64. */
export interface Quantities<Through, Source> {
  /** ∇u at the solution's points. */
  gradient(solution: ArrayLike<number> | GPUBuffer): Promise<Gradient>;
  /**
   * ∫k·∂u/∂n over a part of the boundary, with n out of the domain. Give the solve's `rhs` unless it was 0: all the
   * fluxes then add up to ∫(c·u − f).
   */
  flux(solution: ArrayLike<number> | GPUBuffer, through: Through, rhs?: Source | GPUBuffer): Promise<number>;
  /** The integral over the domain, with the scheme's own weights. */
  integrate(field: Source | GPUBuffer): Promise<number>;
  /** The solution at positions `[x, y?, z?]` in the domain. */
  sample(
    solution: ArrayLike<number> | GPUBuffer,
    points: readonly ArrayLike<number>[],
    options?: SampleOptions,
  ): Promise<Float64Array>;
}

/** A part of a grid problem's boundary: a side, all the fixed points, or one of `shapes` by its index. */
export type Surface = Side | 'fixed' | { shape: number };

/** What `createPoissonSolver` gives: a solver that also measures its solutions. */
export interface GridSolver extends PoissonSolver, Quantities<Surface, Field> {}
