// A pencil on a backend, for the length of one search.
import type { Backend, Vector } from '../backend/backend.js';
import { largestMagnitude, UNIT_ROUNDOFF, type Precision } from '../base/precision.js';
import { superviseSteps, type Steps } from '../base/steps.js';
import { rowSizes, type SquareMatrix } from '../matrix/square-matrix.js';
import type { Operator, Preconditioner } from '../methods/operator.js';
import type { Progress } from '../solver/types.js';
import { createSparseOperator } from '../sparse/operator.js';
import type { Status } from '../stopping/verdict.js';
import { prepareConvert } from '../vectors/kernels.js';
import type { Columns } from './columns.js';
import type { Pencil } from './pencil.js';
import { Space, type Block, type BlockMap } from './space.js';

/** What is sought, in the pencil's units. */
export interface Search {
  count: number;
  /** Of the results. */
  precision: Precision;
  tolerance?: number;
  maxIterations?: number;
  initial?: Columns;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Vectors have xᵀ·M·x = 1 if the pencil is symmetric. */
export interface Found {
  values: number[];
  imaginary?: number[];
  vectors: Columns;
  residuals: number[];
  status: Status;
  iterations: number;
}

export interface Workshop {
  pencil: Pencil;
  space: Space;
  roundoff: number;
  /** The largest row sums of |A| and |M|. */
  norms: { stiffness: number; mass: number };
  multiply: BlockMap;
  /** M·x, in `scratch` unless M is the identity. */
  weigh(x: Block, scratch: Block): Promise<Block>;
  /** The pencil's own approximation to A⁻¹, and whether it is known to miss no mode. */
  inverse?: { apply: BlockMap; trusted: boolean };
  /** A new vector of seeded random values each time, with xᵀ·M·x near 1. */
  random(): Float64Array;
  /** Does long work on the host, and lets the page respond. */
  supervise<Result>(steps: Steps<Result, unknown>): Promise<Result>;
}

/** Everything that `work` allocates in the workshop's scope is freed when it ends. */
export async function inWorkshop<Result>(
  backend: Backend,
  precision: Precision,
  pencil: Pencil,
  signal: AbortSignal | undefined,
  work: (workshop: Workshop) => Promise<Result>,
): Promise<Result> {
  const scope = backend.openScope();
  try {
    const { masses, mass } = pencil;
    const space = new Space(scope, precision, masses.length, signal);
    const { operator, inverse } = await pencil.build(scope, precision);
    const identity = !mass && masses.every((entry) => entry === 0 || entry === 1);
    const applyMass = mass ? matrixMap(space, mass) : identity ? undefined : space.diagonal(masses);
    return await work({
      pencil,
      space,
      roundoff: UNIT_ROUNDOFF[precision],
      norms: { stiffness: largestMagnitude(pencil.rowSizes), mass: largestMagnitude(mass ? rowSizes(mass) : masses) },
      multiply: productMap(space, operator),
      weigh: async (x, scratch) => (applyMass ? (await applyMass(x, scratch), scratch) : x),
      inverse: inverse && { apply: inverseMap(space, inverse, operator), trusted: inverse.contraction !== undefined },
      random: randomVectors(pencil),
      supervise: (steps) => superviseSteps(steps, { pause: () => backend.pause(), signal }),
    });
  } finally {
    scope.release();
  }
}

function productMap(space: Space, operator: Operator): BlockMap {
  const { run } = operator.product();
  return space.columnwise((x, y) => run({ x, y }));
}

const matrixMap = (space: Space, matrix: SquareMatrix) =>
  productMap(space, createSparseOperator(space.scope, space.precision, matrix));

/** A preconditioner in its own precision, kept clear of the null space of a singular operator. */
function inverseMap(space: Space, inverse: Preconditioner, operator: Operator): BlockMap {
  const { scope, rows } = space;
  const project = operator.projection?.(inverse.precision);
  let apply = (r: Vector, z: Vector) => (project?.(r), inverse.apply(r, z));
  if (inverse.precision !== space.precision) {
    const [narrowR, narrowZ] = [0, 1].map(() => scope.vector(inverse.precision, rows));
    const [narrow, widen] = (['narrow', 'wide'] as const).map((to) => prepareConvert(scope, rows, to));
    const inner = apply;
    apply = (r, z) => {
      narrow({ wide: r, narrow: narrowR });
      inner(narrowR, narrowZ);
      widen({ wide: z, narrow: narrowZ });
    };
  }
  return space.columnwise((r, z) => (apply(r, z), operator.removeMean?.(z)));
}

/** Marsaglia's xorshift, with a multiplication that hides its linearity. */
function randomVectors({ masses, unknowns }: Pencil): () => Float64Array {
  let bits = 0x2545f491;
  return () => {
    const values = new Float64Array(masses.length);
    for (let at = 0; at < values.length; at++) {
      bits ^= bits << 13;
      bits ^= bits >>> 17;
      bits ^= bits << 5;
      if (masses[at]) values[at] = (Math.imul(bits, 0x9e3779b1) / 2 ** 31) * Math.sqrt(3 / (masses[at] * unknowns));
    }
    return values;
  };
}
