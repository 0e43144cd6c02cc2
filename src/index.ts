/**
 * Problems on grids, plates, meshes and sparse matrices; transforms; files.
 *
 * @module gridsolve
 */
export { createPoissonSolver } from './grid/create-poisson-solver.js';
export { createContext } from './tuning/create-context.js';
export { GridsolveError } from './base/errors.js';
export { findEigenpairs } from './eigen/find-eigenpairs.js';
export { findModes } from './eigen/find-modes.js';
export { pageRank } from './eigen/page-rank.js';
export { createFft } from './fft/create-fft.js';
export { assemble } from './assembly/assemble.js';
export { createMeshSolver } from './mesh/create-mesh-solver.js';
export { createNonlinearSolver } from './nonlinear/create-nonlinear-solver.js';
export { createPlateSolver } from './plate/create-plate-solver.js';
export { pointLoads } from './plate/point-loads.js';
export { createSparseSolver } from './sparse/create-sparse-solver.js';
export { createHeatStepper, createWaveStepper } from './stepping/create-steppers.js';
export { readMatrixMarket } from './files/matrix-market/read.js';
export { writeMatrixMarket } from './files/matrix-market/write.js';
export { readGmsh } from './files/gmsh/read.js';
export { readNpy } from './files/numpy/read.js';
export { writeNpy } from './files/numpy/write.js';
export { writeVtk } from './files/vtk/write.js';

export type { Stats } from './backend/backend.js';
export type { AdapterDescription } from './backend/gpu/request-device.js';
export type { KernelShape, Multigrid } from './backend/tuning.js';
export type { ErrorCode } from './base/errors.js';
export type { AssembledSystem } from './matrix/assembled-system.js';
export type {
  Edge,
  Moments,
  PlateChanges,
  PlateOptions,
  PlateProblem,
  PlateSolver,
  Reactions,
  Shears,
  Support,
} from './plate/types.js';
export type {
  NonlinearChanges,
  NonlinearOptions,
  NonlinearProblem,
  NonlinearSolver,
  NonlinearTerm,
} from './nonlinear/types.js';
export type { PointLoad } from './plate/point-loads.js';
export type { Context, ContextOptions } from './backend/context.js';
export type {
  EigenpairOptions,
  IterationOptions,
  ModeOptions,
  Modes,
  PageRankOptions,
  PageRanks,
} from './eigen/types.js';
export type { FftKind } from './fft/symmetry.js';
export type { Fft, FftEncodeOptions, FftOptions } from './fft/types.js';
export type { PoissonOptions } from './grid/options.js';
export type { MultigridOptions } from './methods/multigrid/hierarchy.js';
export type { Precision } from './base/precision.js';
export type {
  Boundary,
  Condition,
  Field,
  GridOptions,
  PoissonProblem,
  ProblemChanges,
  Shape,
  Side,
} from './discretisation/types.js';
export type {
  EncodeOptions,
  Gradient,
  GridSolver,
  PoissonSolver,
  Progress,
  Quantities,
  SampleOptions,
  SolveOptions,
  SolveReport,
  SolveResult,
  Solver,
  Surface,
  Verification,
} from './solver/types.js';
export type {
  AdvanceOptions,
  HeatOptions,
  StepEncodeOptions,
  Stepper,
  StepProgress,
  StepResult,
  TimeField,
  TransientChanges,
  TransientProblem,
  WaveOptions,
} from './stepping/types.js';
export type { Status } from './stopping/verdict.js';
export type { CsrMatrix } from './matrix/csr-matrix.js';
export type { FactorProgress } from './direct/progress.js';
export type { SparseOptions } from './sparse/options.js';
export type { NpyArray } from './files/numpy/read.js';
export type { VtkFields } from './files/vtk/fields.js';
export type {
  MeshChanges,
  MeshCondition,
  MeshField,
  MeshProblem,
  MeshSolveOptions,
  MeshSolver,
  NodalField,
} from './mesh/types.js';
export type { Mesh } from './triangulation/mesh.js';
