/// <reference lib="esnext.disposable" />

declare global {
  interface GPU {}
  interface GPUBuffer {
    readonly usage: number;
  }
  interface GPUCommandEncoder {
    label: string;
  }
  interface GPUDevice {
    label: string;
  }
}

/** `'df64'` is a pair of f32 values with 48 significant bits; `'f64'` runs on the CPU only. */
export type Precision = 'f32' | 'df64' | 'f64';
/** Totals since the context was created, except for the two `live` counts. */
export interface Stats {
  dispatches: number;
  submits: number;
  readbacks: number;
  /** Device memory traffic by the kernels' own account: each buffer once a dispatch, twice if updated in place. */
  bytesMoved: number;
  bytesUploaded: number;
  bytesDownloaded: number;
  liveBytes: number;
  liveBuffers: number;
  /** Pipelines compiled. */
  pipelines: number;
}
/** What the browser tells of the adapter; any of the texts may be empty. */
export interface AdapterDescription {
  vendor: string;
  architecture: string;
  description: string;
  /** True where the "GPU" is a program on the CPU, whose times say nothing of a real one. */
  software: boolean;
}
export interface ContextOptions {
  /**
   * `'auto'` (the default) takes WebGPU on a hardware adapter and otherwise the CPU, which beats a software adapter.
   * `'webgpu'` takes any adapter, and is what `encode` and `GPUBuffer` arguments need.
   */
  backend?: 'auto' | 'webgpu' | 'cpu';
  /** Your own device, used within its limits and never destroyed. Implies `'webgpu'`. */
  device?: GPUDevice;
  /** The object to ask in place of `navigator.gpu`, such as that of Node's `webgpu` package. */
  gpu?: GPU;
}
/** Where solvers and transforms run. They share its device and its compiled pipelines. */
export interface Context extends Disposable {
  readonly backend: 'webgpu' | 'cpu';
  /** Undefined on the CPU. */
  readonly device: GPUDevice | undefined;
  /** Undefined on the CPU. */
  readonly adapter: AdapterDescription | undefined;
  stats(): Stats;
  /** Frees every solver and transform of this context, and the device if the context requested it. */
  destroy(): void;
}
/**
 * Finds a device, or settles for the CPU.
 *
 * @example
 * const context = await createContext({ backend: 'webgpu' });
 */
export declare function createContext(options?: ContextOptions): Promise<Context>;
export type ErrorCode = 'invalid-input' | 'unsupported' | 'no-webgpu' | 'out-of-memory' | 'device-lost' | 'destroyed';
/** Every failure of the library. The message names the cause and the remedy. Not converging is a status, not an error. */
export declare class GridsolveError extends Error {
  readonly name = 'GridsolveError';
  readonly code: ErrorCode;
  constructor(
    code: ErrorCode,
    message: string,
    options?: {
      cause?: unknown;
    },
  );
}
export type FftKind = 'complex' | 'real' | `d${'c' | 's'}t${1 | 2 | 3 | 4}`;
export interface FftOptions {
  /** One to three lengths, x fastest. Any length will do. */
  size: readonly number[];
  /** The number of transforms, stored one after another: 1 by default. */
  batch?: number;
  /**
   * `'complex'` (the default) takes interleaved re, im. `'real'` halves x to ⌊n/2⌋ + 1 complex values.
   * `'dct1'` to `'dct4'` and `'dst1'` to `'dst4'` are real to real. Signs and scaling are `scipy.fft`'s defaults.
   */
  kind?: FftKind;
  precision?: Precision;
}
export interface FftEncodeOptions {
  /** Needs only `STORAGE` usage, and may be longer than its data. It is not modified unless it is also `output`. */
  input: GPUBuffer;
  output: GPUBuffer;
  inverse?: boolean;
}
/** A prepared transform. Results are a `Float32Array` in f32, and otherwise a `Float64Array`. */
export interface Fft extends Disposable {
  forward(data: ArrayLike<number>): Promise<Float32Array | Float64Array>;
  /** Undoes `forward`, scaling included. */
  inverse(data: ArrayLike<number>): Promise<Float32Array | Float64Array>;
  /** Records the transform. It does not await, submit or read back, and creates no buffer or pipeline. */
  encode(encoder: GPUCommandEncoder, options: FftEncodeOptions): void;
  destroy(): void;
}
/**
 * Compiles and allocates a batch of Fourier, cosine or sine transforms of one size.
 *
 * @example
 * const fft = await createFft(context, { size: [1000], kind: 'real' });
 * const spectrum = await fft.forward(samples); // 501 complex values
 */
export declare function createFft(context: Context, options: FftOptions): Promise<Fft>;
/** A constant, one value for each grid point (x fastest), or a function of position. */
export type Field = number | ArrayLike<number> | ((x: number, y: number, z: number) => number | boolean);
/** What holds on one side of the box. `value` defaults to 0; an array covers the whole grid. */
export type Condition =
  /** u = value */
  | {
      type: 'dirichlet';
      value?: Field;
    }
  /** k·∂u/∂n = value, with n pointing outward */
  | {
      type: 'neumann';
      value?: Field;
    }
  /** k·∂u/∂n + alpha·u = value, with alpha ≥ 0 */
  | {
      type: 'robin';
      alpha: number;
      value?: Field;
    }
  /** On both sides of an axis. */
  | {
      type: 'periodic';
    };
export type Side = 'xMin' | 'xMax' | 'yMin' | 'yMax' | 'zMin' | 'zMax';
export interface GridOptions {
  /** Points along x, y and z: one to three numbers. */
  size: readonly number[];
  /** [0, 1] on each axis by default. */
  domain?: readonly (readonly [number, number])[];
  /** In place of `domain`, which then starts at 0. */
  spacing?: number | readonly number[];
  /** `'node'` (the default) has points on the sides; `'cell'` has them at cell centres. */
  centering?: 'node' | 'cell';
}
/** One condition for every side, or one for each named side. A side that is not named is held at 0. */
export type Boundary = Condition | Partial<Record<Side, Condition>>;
/** The equation −∇·(k∇u) + c·u = f on a box. */
export interface PoissonProblem {
  grid: GridOptions;
  boundary?: Boundary;
  /** k > 0; 1 by default. */
  coefficient?: Field;
  /** c ≥ 0; 0 by default. */
  reaction?: Field;
  /** Points held at a value: electrodes, pins, an outline. */
  fixed?: {
    where: Field;
    value?: Field;
  };
  /** Points left out: no flux enters them, and u = 0 there. */
  solid?: Field;
}
/** What `update` may replace. A key given as `undefined` returns to its default. */
export type ProblemChanges = Omit<PoissonProblem, 'grid'>;
/** A matrix in compressed sparse row form. Matrices that the library returns have ascending columns in each row. */
export interface CsrMatrix {
  rows: number;
  columns: number;
  /** Row i is the entries from rowOffsets[i] up to rowOffsets[i + 1]. */
  rowOffsets: Uint32Array;
  columnIndices: Uint32Array;
  values: Float32Array | Float64Array;
}
/** A grid problem as a symmetric sparse system, with its unknowns in grid order. */
export interface AssembledSystem {
  matrix: CsrMatrix;
  /** Includes held values and boundary fluxes. In a singular region it is already shifted. */
  rhs: Float64Array;
  /** For each unknown, its index in the grid's arrays. */
  indices: Uint32Array;
}
/**
 * Builds the system that the grid solvers solve. A row is the grid equation, 1/h² included, times ½ for each
 * Neumann or Robin side that a node lies on, which makes the matrix symmetric.
 */
export declare function assemble(problem: PoissonProblem, rhs: Field): AssembledSystem;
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
  /** Also runs the same method on the CPU, and compares. */
  verify?: boolean;
  /** An aborted solve rejects with the signal's reason, and the solver stays usable. */
  signal?: AbortSignal;
  /** Called for every iteration, in bursts as the device reports them. */
  onProgress?: (progress: Progress) => void;
}
export type Status = 'converged' | 'max-iterations' | 'precision-limit' | 'diverged' | 'breakdown';
export interface Verification {
  /** max|gpu − cpu| / max|cpu| */
  difference: number;
  /** The difference that rounding explains. */
  bound: number;
  ok: boolean;
}
/** The result of a solve with `output`. */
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
  /** The constant of largest magnitude that was taken from f in a singular region; absent if there is none. */
  rhsShift?: number;
  verification?: Verification;
}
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
}
/** A prepared problem. Calls to `solve` and `update` may overlap; they take effect in order. */
export interface Solver extends Disposable {
  solve(
    rhs: Field | GPUBuffer,
    options: SolveOptions & {
      output: GPUBuffer;
    },
  ): Promise<SolveReport>;
  solve(rhs: Field | GPUBuffer, options?: SolveOptions): Promise<SolveResult>;
  /** Records a solve into your encoder. It does not await, submit or read back, and creates no buffer or pipeline. */
  encode(encoder: GPUCommandEncoder, options: EncodeOptions): void;
  /** Replaces parts of a grid problem. Submit recorded work first. A refused update changes nothing. */
  update(changes: ProblemChanges): Promise<void>;
  destroy(): void;
}
export interface MultigridOptions {
  /** `'V'` by default. `'full'` is one full-multigrid pass, then V-cycles. */
  cycle?: 'V' | 'W' | 'F' | 'full';
  /** Sweeps before the coarse correction. The default suits the smoother and the problem. */
  preSmooth?: number;
  /** Sweeps after it. */
  postSmooth?: number;
  /** Red-black `'gauss-seidel'` by default. */
  smoother?: 'gauss-seidel' | 'jacobi';
  /** The smoother's weight; the default suits the smoother and the problem. */
  omega?: number;
  /** The most grids in a cycle, the finest included. A coarsest grid that is still large is solved iteratively. */
  levels?: number;
}
export interface PoissonOptions {
  /** `'auto'` (the default) takes the fastest that suits the problem. Gauss-Seidel, SOR and SSOR are red-black. */
  method?: 'auto' | 'jacobi' | 'gauss-seidel' | 'sor' | 'ssor' | 'cg' | 'multigrid' | 'fft' | 'buneman';
  /** `'f32'` by default. */
  precision?: Precision;
  /** The weight of Jacobi (1, or 2/3 if a region is singular), SOR (the optimum for the plain box) or SSOR (1). */
  omega?: number;
  /** For `'cg'`; `'none'` by default. */
  preconditioner?: 'none' | 'jacobi' | 'ssor' | 'chebyshev' | 'multigrid' | 'fft';
  /** For multigrid as the method or as the preconditioner. With `'auto'`, it selects multigrid. */
  multigrid?: MultigridOptions;
}
/**
 * Prepares to solve −∇·(k∇u) + c·u = f on a grid: it compiles and allocates once, for any number of solves.
 *
 * @example
 * const solver = await createPoissonSolver(context, { grid: { size: [1025, 1025] } });
 * const { solution, converged } = await solver.solve((x, y) => Math.sin(3 * x) * y);
 */
export declare function createPoissonSolver(
  context: Context,
  problem: PoissonProblem,
  options?: PoissonOptions,
): Promise<Solver>;
/** Both kinds hold w = 0. A clamped edge has no slope either; a simply supported one has no bending moment. */
export type Edge = 'clamped' | 'simply-supported';
/** The equation D·∇⁴w = q on a rectangle. */
export interface PlateProblem {
  /** A 2D node grid. */
  grid: GridOptions;
  /** One kind for all four edges, or one for each. */
  edges:
    | Edge
    | {
        xMin: Edge;
        xMax: Edge;
        yMin: Edge;
        yMax: Edge;
      };
  /** D, with a Poisson ratio of 0.3; or the material, which gives D = E·t³ / (12·(1 − ν²)). */
  rigidity:
    | number
    | {
        youngsModulus: number;
        poissonRatio: number;
        thickness: number;
      };
}
export interface PlateOptions {
  /** `'f32'` by default. Moments on more than about 500 points a side need `'df64'`. */
  precision?: Precision;
}
/** Moments per unit length at every grid point: `Float32Array`s in f32, and otherwise `Float64Array`s. */
export interface Moments {
  /** −D·(w_xx + ν·w_yy) */
  xx: Float32Array | Float64Array;
  /** −D·(w_yy + ν·w_xx) */
  yy: Float32Array | Float64Array;
  /** −D·(1 − ν)·w_xy */
  xy: Float32Array | Float64Array;
}
/** A prepared plate. The right-hand side is the pressure q, and the solution the deflection w, positive along q. */
export interface PlateSolver extends Solver {
  /** The bending and twisting moments of a deflection, by central differences over the mirrored ghost points. */
  moments(solution: ArrayLike<number> | GPUBuffer): Promise<Moments>;
}
/**
 * Prepares a direct solver for a Kirchhoff plate, D·∇⁴w = q, with each edge clamped or simply supported.
 *
 * @example
 * const plate = await createPlateSolver(context, {
 *   grid: { size: [257, 257] },
 *   edges: 'clamped',
 *   rigidity: { youngsModulus: 210e9, poissonRatio: 0.3, thickness: 0.01 },
 * });
 * const { solution } = await plate.solve(5000);
 * const { xx, yy, xy } = await plate.moments(solution);
 */
export declare function createPlateSolver(
  context: Context,
  problem: PlateProblem,
  options?: PlateOptions,
): Promise<PlateSolver>;
/** A force at a position, in the problem's own units. */
export interface PointLoad {
  x: number;
  y: number;
  force: number;
}
/**
 * Makes a load for a plate or a membrane. Each force is shared bilinearly among the surrounding points and divided by
 * their control areas, so it keeps its total and its position. `boundary` is needed only where an axis is periodic.
 *
 * @example
 * const { solution } = await plate.solve(pointLoads(grid, [{ x: 0.3, y: 0.5, force: 1000 }]));
 */
export declare function pointLoads(
  grid: GridOptions,
  loads: readonly PointLoad[],
  options?: {
    boundary?: Boundary;
  },
): Float64Array;
export interface SparseOptions {
  /**
   * `'auto'` (the default) looks at symmetry and the diagonal. Gauss-Seidel, SOR and SSOR keep the matrix's own row
   * order. `'cg'` needs a symmetric positive definite matrix.
   */
  method?: 'auto' | 'jacobi' | 'gauss-seidel' | 'sor' | 'ssor' | 'cg' | 'bicg' | 'bicgstab' | 'gmres';
  /** For the Krylov methods: `'none'` by default, except that `'auto'` chooses one. `'ic'` and `'mic'` need symmetry. */
  preconditioner?: 'none' | 'jacobi' | 'ssor' | 'chebyshev' | 'ic' | 'mic' | 'ilu';
  /** The weight of Jacobi, SOR, SSOR or the `'ssor'` preconditioner; 1 by default. */
  omega?: number;
  /** The iterations in a cycle of `'gmres'`, at most 1000; 30 by default. With `'auto'`, it selects GMRES. */
  restart?: number;
  /** `'f32'` by default. */
  precision?: Precision;
}
/**
 * Prepares to solve A·x = b for a square sparse matrix, which it copies. A right-hand side or guess is a number, an
 * array with one value for each row, or a `GPUBuffer`. Columns may be in any order, and repeated entries are summed.
 *
 * @example
 * const solver = await createSparseSolver(context, matrix, { method: 'cg', preconditioner: 'ic' });
 * const { solution, status } = await solver.solve(rhs, { rtol: 1e-5 });
 */
export declare function createSparseSolver(
  context: Context,
  matrix: CsrMatrix,
  options?: SparseOptions,
): Promise<Solver>;
/**
 * Reads the content of a real Matrix Market file: coordinate or array, plain or gzipped, UTF-8 or UTF-16.
 * Symmetric entries are mirrored and duplicates summed. An array of one column keeps its zeros, so its `values` are
 * the vector. The limits are 1 GiB of text, 2²⁶ rows or columns, and 2²⁷ entries.
 */
export declare function readMatrixMarket(input: string | Uint8Array | ArrayBuffer | Blob): Promise<CsrMatrix>;
/**
 * The text of a Matrix Market file that keeps every bit: `coordinate real general` for a matrix, and
 * `array real general` with one column for a vector, such as a right-hand side or a solution.
 */
export declare function writeMatrixMarket(matrix: CsrMatrix | ArrayLike<number>): string;

export {};
