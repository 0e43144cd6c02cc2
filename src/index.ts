export { createContext } from './context.js';
export { GridsolveError } from './errors.js';
export { createFft } from './fft/create-fft.js';
export { assemble } from './grid/assemble.js';
export { createPoissonSolver } from './grid/create-poisson-solver.js';
export { createPlateSolver } from './plate/create-plate-solver.js';
export { pointLoads } from './plate/point-loads.js';
export { createSparseSolver } from './sparse/create-sparse-solver.js';
export { readMatrixMarket } from './sparse/matrix-market/read.js';
export { writeMatrixMarket } from './sparse/matrix-market/write.js';

export type { Stats } from './backend/backend.js';
export type { AdapterDescription } from './backend/gpu/request-device.js';
export type { ErrorCode } from './errors.js';
export type { AssembledSystem } from './grid/assemble.js';
export type { Edge, Moments, PlateOptions, PlateProblem, PlateSolver } from './plate/types.js';
export type { PointLoad } from './plate/point-loads.js';
export type { Context, ContextOptions } from './context.js';
export type { FftKind } from './fft/symmetry.js';
export type { Fft, FftEncodeOptions, FftOptions } from './fft/types.js';
export type { PoissonOptions } from './grid/options.js';
export type { MultigridOptions } from './methods/multigrid/hierarchy.js';
export type { Precision } from './precision.js';
export type { Boundary, Condition, Field, GridOptions, PoissonProblem, ProblemChanges, Side } from './problem/types.js';
export type {
  EncodeOptions,
  Progress,
  SolveOptions,
  SolveReport,
  SolveResult,
  Solver,
  Status,
  Verification,
} from './solver/types.js';
export type { CsrMatrix } from './sparse/csr-matrix.js';
export type { SparseOptions } from './sparse/options.js';
