/** A constant, one value for each grid point (x fastest), or a function of position. */
export type Field = number | ArrayLike<number> | ((x: number, y: number, z: number) => number | boolean);

/** What holds on one side of the box. `value` defaults to 0; an array covers the whole grid. */
export type Condition =
  /** u = value */
  | { type: 'dirichlet'; value?: Field | GPUBuffer }
  /** k·∂u/∂n = value, with n pointing outward */
  | { type: 'neumann'; value?: Field | GPUBuffer }
  /** k·∂u/∂n + alpha·u = value, with alpha ≥ 0 */
  | { type: 'robin'; alpha: Field; value?: Field | GPUBuffer }
  /** On both sides of an axis. */
  | { type: 'periodic' }
  /** On all sides at once: the box lies in unbounded space. */
  | { type: 'open' };

/** A body with a curved surface. Its condition holds where `distance` is 0, with n pointing into the body. */
export interface Shape {
  /** Negative inside the body. Only its zeros matter, so it need not be the true distance. */
  distance: Field;
  condition:
    | { type: 'dirichlet' | 'neumann'; value?: Field }
    | { type: 'robin'; alpha: Field; value?: Field }
    /** The body has one unknown value, and gives off `flux`: 0 by default. */
    | { type: 'floating'; flux?: number };
}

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
  /** With `'cylindrical'`, a 2D grid's x is the radius and its y the axis. */
  coordinates?: 'cartesian' | 'cylindrical';
}

/** One condition for every side, or one for each named side. A side that is not named takes `default`, or is held at 0. */
export type Boundary = Condition | Partial<Record<Side | 'default', Condition>>;

/**
 * The equation −∇·(k∇u) + c·u = f on a box. A `GPUBuffer` covers the whole grid, and is read at creation, at `update` and
 * at `encodeUpdate`. A mask's has one u32 or f32 a point; the others are in the solver's precision.
 */
export interface PoissonProblem {
  grid: GridOptions;
  boundary?: Boundary;
  /** k > 0; 1 by default. */
  coefficient?: Field | GPUBuffer;
  /** c ≥ 0; 0 by default. */
  reaction?: Field | GPUBuffer;
  /** Points held at a value: electrodes, pins, an outline. */
  fixed?: { where: Field | GPUBuffer; value?: Field | GPUBuffer };
  /** Points left out: no flux enters them, and u = 0 there. */
  solid?: Field | GPUBuffer;
  /** Bodies with curved surfaces. A later one covers an earlier one. */
  shapes?: readonly Shape[];
}

/** What `update` may replace. A key given as `undefined` returns to its default. */
export type ProblemChanges = Omit<PoissonProblem, 'grid' | 'fixed' | 'shapes'> & {
  /** A shape without `distance` stays where it is. */
  shapes?: readonly (Partial<Shape> & Pick<Shape, 'condition'>)[];
  /** Without `where`, the same points are held at the new value. */
  fixed?: Partial<NonNullable<PoissonProblem['fixed']>>;
};
