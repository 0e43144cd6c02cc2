// A problem file once it is parsed and checked. No file that it names has been read yet.
import type { GridOptions, Side } from '../../discretisation/types.js';
import type { PointLoad } from '../../plate/point-loads.js';
import type { Edge, Support } from '../../plate/types.js';

/** A compiled formula, which the library takes as a field. A comparison gives 1 or 0. */
export type Formula = ((x: number, y: number, z: number) => number) & { readonly text: string };

export interface InputFile {
  /** Absolute. A file is there. */
  path: string;
  /** As messages call it. */
  name: string;
}

/** Values over the whole grid, or at a mesh's points. Only a mask may be a picture. */
export interface FieldFile extends InputFile {
  format: 'npy' | 'csv' | 'png';
  /** Where the problem names it, such as `fixed.where`. */
  key: string;
  /** Only for a picture: its dark pixels are set, and not its light ones. */
  invert?: boolean;
}

export type FieldSpec = number | Formula | FieldFile;

export const isFieldFile = (value: unknown): value is FieldFile =>
  typeof value === 'object' && value !== null && typeof (value as FieldFile).path === 'string' && 'format' in value;

/** A field on a mesh may also be given by region. */
export type MeshFieldSpec = FieldSpec | Record<string, number | Formula>;

export interface ConditionSpec<Field = FieldSpec> {
  type: 'dirichlet' | 'neumann' | 'robin' | 'periodic' | 'open' | 'floating';
  value?: Field;
  alpha?: Field;
  flux?: number;
}

export interface PoissonSpec {
  grid: GridOptions & { coordinates?: 'cartesian' | 'cylindrical' };
  boundary?: ConditionSpec | Partial<Record<Side | 'default', ConditionSpec>>;
  coefficient?: FieldSpec;
  reaction?: FieldSpec;
  fixed?: { where: FieldSpec; value?: FieldSpec };
  solid?: FieldSpec;
  shapes?: { distance: FieldSpec; condition: ConditionSpec }[];
}

export interface PlateSpec {
  grid: GridOptions;
  edges: Edge | Record<'xMin' | 'xMax' | 'yMin' | 'yMax', Edge>;
  rigidity: FieldSpec | { youngsModulus: number; poissonRatio: number; thickness: FieldSpec };
  supports?: Support[];
  pinned?: FieldSpec;
  clamped?: FieldSpec;
  cutout?: FieldSpec;
  foundation?: FieldSpec;
}

export interface MeshSpec {
  mesh: InputFile;
  order?: 1 | 2;
  coefficient?: MeshFieldSpec;
  reaction?: MeshFieldSpec;
  boundary?: ConditionSpec<MeshFieldSpec> | Record<string, ConditionSpec<MeshFieldSpec>>;
}

/** The options of a solver's creation. The library checks which go together. */
export interface SolverSettings {
  method?: string;
  preconditioner?: string;
  precision?: 'f32' | 'df64' | 'f64';
  omega?: number;
  ordering?: string;
  restart?: number;
  multigrid?: Record<string, string | number>;
}

/** The options of its solve. */
export interface SolveSettings {
  rtol?: number;
  atol?: number;
  maxIterations?: number;
  verify?: boolean;
  initial?: FieldSpec;
}

interface Described {
  /** The file that the command was given. */
  source: InputFile;
  /** Every file that the solve reads, `source` among them. */
  inputs: InputFile[];
  /** The file's, under the command's flags. A key that is not given is absent. */
  solver: SolverSettings;
  solve: SolveSettings;
}

export type ParsedProblem = Described &
  (
    | { kind: 'poisson'; problem: PoissonSpec; rhs: FieldSpec }
    | { kind: 'plate'; problem: PlateSpec; rhs: FieldSpec | { pointLoads: PointLoad[]; pressure?: FieldSpec } }
    | { kind: 'mesh'; problem: MeshSpec; rhs: MeshFieldSpec }
    /** `source` is a Matrix Market file. Without `rhs`, b is A·1. */
    | { kind: 'matrix'; rhs?: InputFile }
  );
