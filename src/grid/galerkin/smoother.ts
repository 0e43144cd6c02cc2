import type { Scope, Vector } from '../../backend/backend.js';
import type { Precision } from '../../precision.js';
import type { Shape } from './grid-matrix.js';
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
    const launch = scope.kernel(relaxKernel, precision, {
      DIMENSIONS: matrix.dimensions,
      DIAGONALS: !!vectors.diagonals,
      WORDS: vectors.leak!.format === 'df64' ? 2 : 1,
      RESIDUAL: false,
      FRESH: false,
      size,
      pitch,
      checker: 0,
      colour: 0,
      omega: 0,
      ...changes,
      ...march(scope, size.with(0, Math.ceil(size[0] / 4))),
    });
    return (r: Vector, e: Vector | undefined, next: Vector) => launch({ ...vectors, r, e, next });
  }

  /** Jacobi has one colour, and red-black two. The ends of an odd ring share a colour, and are relaxed together. */
  function smoother(omega: number, colours: 1 | 2): Smoother {
    const checker = colours - 1;
    const [start, copy] = [pass({ FRESH: true, omega, checker }), pass({})];
    const passes = [0, checker].map((colour) => pass({ omega, checker, colour }));
    return (r, e, sweeps, fresh) => {
      const count = sweeps * colours;
      // Passes go to and fro between e and the scratch, and must end in e.
      for (let left = fresh ? count : count + (count % 2), done = 0; left > 0; left--, done++) {
        const [from, to] = left % 2 ? [scratch, e] : [e, scratch];
        if (fresh && done === 0) start(r, undefined, to);
        else (done < count ? passes[done % 2] : copy)(r, from, to);
      }
    };
  }

  const residual = pass({ RESIDUAL: true });
  return { smoother, residual: (r: Vector, e: Vector) => (residual(r, e, scratch), scratch) };
}
