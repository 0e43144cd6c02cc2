import type { Scope, Vector } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import { isTiled } from '../variable-stencil/march.js';
import { march } from './march.js';
import { relaxKernel, relaxTwiceKernel, type RelaxParams } from './relax-kernels.js';
import type { StoredMatrix } from './stored-level.js';
import { matrixConstants, prepareTiledPass } from './tiled-kernels.js';

export interface Smoother {
  /** Whether it starts from the scratch: its passes go to and fro between that and e, and must end in e. */
  startsInScratch: boolean;
  /** If `fresh`, the start is taken as 0. */
  run(r: Vector, e: Vector, fresh: boolean): void;
}

/** The passes of shaders/grid/black-box-multigrid/relax.wgsl over one matrix. `scratch` is at least as long as its grid. */
export function createSmoothers(scope: Scope, precision: Precision, matrix: StoredMatrix, scratch: Vector) {
  const { size, pitch, vectors, dimensions } = matrix;
  const tiled = isTiled(scope, dimensions);

  function pass(changes: Partial<RelaxParams>, twice = false) {
    const params = {
      ...matrixConstants(matrix),
      RESIDUAL: false,
      SWEPT: false,
      FRESH: false,
      size,
      pitch,
      checker: 0,
      colour: 0,
      omega: 0,
      ...changes,
    };
    // Two passes in one begin two rows early, which is not worth it for fewer than four.
    const columns = march(scope, size.with(0, Math.ceil(size[0] / (twice ? 6 : 4))), twice ? 4 : 1);
    const launch = tiled
      ? prepareTiledPass(scope, matrix, params)
      : scope.kernel(twice ? relaxTwiceKernel : relaxKernel, precision, { ...params, ...columns });
    return (r: Vector, e: Vector | undefined, next: Vector) => launch({ ...vectors, r, e, next });
  }

  /**
   * Jacobi has one colour, and red-black two. The ends of an odd ring share a colour, and are relaxed together.
   * `mayBeFresh` says whether it will ever be run from zero.
   */
  function smoother(omega: number, colours: 1 | 2, sweeps: number, mayBeFresh: boolean): Smoother {
    const checker = colours - 1;
    const twice = !tiled && scope.backend.tuning.fusesCycle && dimensions === 2 && (sweeps * colours) % 2 === 0;
    const count = (sweeps * colours) / (twice ? 2 : 1);
    const start = mayBeFresh && pass({ FRESH: true, omega, checker }, twice);
    const passes = [0, checker].map((colour) => pass({ omega, checker, colour }, twice));
    return {
      startsInScratch: count % 2 === 1,
      run(r, e, fresh) {
        for (let done = 0; done < count; done++) {
          const [from, to] = (count - done) % 2 ? [scratch, e] : [e, scratch];
          if (start && fresh && done === 0) start(r, undefined, to);
          else passes[done % 2](r, from, to);
        }
      },
    };
  }

  function residual(SWEPT: boolean) {
    const run = pass({ RESIDUAL: true, SWEPT });
    return (r: Vector, e: Vector) => (run(r, e, scratch), scratch);
  }

  return { smoother, residual };
}
