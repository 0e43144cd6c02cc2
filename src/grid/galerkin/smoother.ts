import type { Scope, Vector } from '../../backend/backend.js';
import type { Precision } from '../../precision.js';
import { bit, maskOf, subsetsOf } from './coarsening.js';
import { perAxis, type Shape } from './grid-matrix.js';
import { march } from './march.js';
import { relaxKernel, type MatrixName, type RelaxParams } from './relax-kernel.js';

/** A GridMatrix on the backend. */
export interface StoredMatrix extends Shape {
  dimensions: number;
  /** The links along the axes, all the diagonal ones in a row, and the leak. */
  vectors: { [Name in MatrixName]?: Vector };
}

/** Does `count` sweeps, at least one, on A·e = r. If `fresh`, e is taken as 0. */
export type Smoother = (r: Vector, e: Vector, count: number, fresh: boolean) => void;

/** The passes of shaders/galerkin/relax.wgsl over one matrix. `scratch` is at least as long as its grid. */
export function createSmoothers(scope: Scope, precision: Precision, matrix: StoredMatrix, scratch: Vector) {
  const { size, pitch, vectors } = matrix;

  function pass(changes: Partial<RelaxParams>) {
    const params: RelaxParams = {
      DIMENSIONS: matrix.dimensions,
      DIAGONALS: !!vectors.diagonals,
      WORDS: vectors.leak!.format === 'df64' ? 2 : 1,
      RESIDUAL: false,
      IN_PLACE: false,
      FRESH: false,
      size,
      pitch,
      first: [0, 0, 0],
      end: size,
      checker: 0,
      colour: 0,
      omega: 0,
      ...changes,
    };
    const { IN_PLACE, first, end } = params;
    const box = perAxis((axis) => Math.ceil((end[axis] - first[axis]) / (axis ? 1 : 2)));
    const threads = march(scope, IN_PLACE ? box : size);
    const traffic = IN_PLACE && { updates: ['e'] as const, bytesPerThread: 8 * params.WORDS * threads.rows };
    const launch = scope.kernel({ ...relaxKernel, ...traffic }, precision, { ...params, ...threads });
    return (r: Vector, e?: Vector, next?: Vector) => launch({ ...vectors, r, e, next });
  }

  function jacobi(omega: number): Smoother {
    const [start, sweep, copy] = [pass({ FRESH: true, omega }), pass({ omega }), pass({ omega: 0 })];
    return (r, e, count, fresh) => {
      // Sweeps go to and fro between e and the scratch, and must end in e.
      for (let left = fresh ? count : count + (count % 2), done = 0; left > 0; left--, done++) {
        const [from, to] = left % 2 ? [scratch, e] : [e, scratch];
        if (fresh && done === 0) start(r, undefined, to);
        else (done < count ? sweep : copy)(r, from, to);
      }
    };
  }

  function redBlack(omega: number, periodic: boolean[]): Smoother {
    // The ends of an odd ring have one colour, so its last points are relaxed by themselves.
    const rings = maskOf((axis) => periodic[axis] && size[axis] > 1 && size[axis] % 2 === 1);
    const boxes = subsetsOf(rings).map((last) => ({
      first: perAxis((axis) => bit(last, axis) * (size[axis] - 1)),
      end: perAxis((axis) => size[axis] - bit(rings & ~last, axis)),
      checker: 1,
      omega,
    }));
    const start = pass({ ...boxes[0], FRESH: true });
    const passes = [0, 1].flatMap((colour) => boxes.map((box) => pass({ ...box, IN_PLACE: true, colour })));
    return (r, e, count, fresh) => {
      if (fresh) start(r, undefined, e);
      for (let n = +fresh; n < count * passes.length; n++) passes[n % passes.length](r, e);
    };
  }

  const residual = pass({ RESIDUAL: true });
  return { jacobi, redBlack, residual: (r: Vector, e: Vector) => (residual(r, e, scratch), scratch) };
}
