import type { Condition, ProblemChanges } from '../discretisation/types.js';
import type { Quantities, SolveOptions, SolveReport, SolveResult, Solver } from '../solver/types.js';
import type { Mesh } from '../triangulation/mesh.js';

/** A constant, a function of position, or one value for each of the solver's `nodes`. */
export type NodalField = number | ArrayLike<number> | ((x: number, y: number, z: number) => number | boolean);

/** A field, or one for each named region, with `default` for the rest. Where regions overlap, the later key holds. */
export type MeshField = NodalField | Record<string, NodalField>;

/** What holds on an edge, with the meaning that it has on a grid's side. `value` defaults to 0. */
export type MeshCondition =
  /** u = value */
  | { type: 'dirichlet'; value?: MeshField }
  /** k·∂u/∂n = value, with n pointing outward */
  | { type: 'neumann'; value?: MeshField }
  /** k·∂u/∂n + alpha·u = value, with alpha ≥ 0 */
  | { type: 'robin'; alpha: MeshField; value?: MeshField };

/** The equation −∇·(k∇u) + c·u = f on a mesh of triangles. */
export interface MeshProblem {
  mesh: Mesh;
  /** 1 (the default) for linear elements, or 2 for quadratic ones. */
  order?: 1 | 2;
  /** k > 0; 1 by default. */
  coefficient?: MeshField;
  /** c ≥ 0; 0 by default. */
  reaction?: MeshField;
  /**
   * A condition for each named edge, with `default` for the rest of the outline; or one for the whole outline. Where
   * there is none, the outline is insulated.
   */
  boundary?: MeshCondition | Record<string, MeshCondition | Condition>;
}

/** What a mesh solver's `update` may replace. A key given as `undefined` returns to its default. */
export type MeshChanges = Omit<MeshProblem, 'mesh' | 'order'>;

export interface MeshSolveOptions extends Omit<SolveOptions, 'initial'> {
  /** The first guess; 0 by default. */
  initial?: MeshField | GPUBuffer;
}

/** Its arrays and buffers, those of `encode` too, have one value for each of its `nodes`. */
export interface MeshSolver extends Solver, Quantities<string, MeshField> {
  /** x and y of each node in turn: the mesh's points, and then for order 2 the middles of the triangles' sides. */
  readonly nodes: Float64Array;
  solve(rhs: MeshField | GPUBuffer, options: MeshSolveOptions & { output: GPUBuffer }): Promise<SolveReport>;
  solve(rhs: MeshField | GPUBuffer, options?: MeshSolveOptions): Promise<SolveResult>;
  /** Replaces the materials or the conditions. Submit recorded work first. A refused update changes nothing. */
  update(changes: MeshChanges | ProblemChanges): Promise<void>;
}
