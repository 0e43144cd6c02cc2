// The null space of a stencil whose regions open and close on the device. With no sealed region its kernels return at once.
import type { Scope, Vector } from '../../backend/backend.js';
import { UNIT_ROUNDOFF, type Precision } from '../../base/precision.js';
import type { Description } from '../../discretisation/description.js';
import type { NullSpace } from '../../solver/system.js';
import { flat } from '../../vectors/flat.js';
import type { StencilVectors } from '../variable-stencil/stencil-vectors.js';
import { boxParams } from './box.js';
import {
  centreKernel,
  labelKernel,
  largestShiftKernel,
  MEANS,
  meansKernel,
  TALLY_WORDS,
  tallyKernel,
} from './region-kernels.js';

/** The points that a thread of label.wgsl takes. */
const SEGMENT = 32;
/** A large region's threads all add to one tally, so each first sums at least this many groups. */
const TALLY_SPAN = 16;
const MEANS_THREADS = 1024;

export function createRegions(
  scope: Scope,
  description: Description,
  precision: Precision,
  { rowScale, leak }: StencilVectors,
  facts: Vector,
) {
  const { grid } = description;
  const { size, length } = grid;
  const slots = length / 2;
  const [labels, roots, tallies] = [length, slots, TALLY_WORDS * slots].map((count) => scope.vector('u32', count));
  const threads = Math.ceil(size[0] / SEGMENT) * size[1] * size[2];
  const stages = [0, 1, 2].map((STAGE) =>
    scope.kernel(labelKernel, precision, { ...boxParams(description), grid, threads, STAGE }),
  );

  function nullSpaceIn(format: Precision): NullSpace {
    const means = scope.vector(format, MEANS * slots);
    const shape = flat(scope, length);
    const span = Math.max(shape.span, TALLY_SPAN);
    function prepareCentring(byVolume: boolean, noise = 0) {
      const params = { ...shape, byVolume, noise, CLEARS: noise > 0 };
      const tally = scope.kernel(tallyKernel, format, {
        ...params,
        span,
        threads: 64 * Math.ceil(shape.groups / 64 / span),
      });
      const divide = scope.kernel(meansKernel, format, { ...params, threads: Math.min(slots, MEANS_THREADS) });
      const centre = scope.kernel(centreKernel, format, params);
      return (values: Vector) => {
        tally({ facts, labels, rowScale, values, tallies });
        divide({ facts, roots, tallies, means });
        centre({ facts, labels, rowScale, means, values });
      };
    }
    const shift = prepareCentring(false);
    const shiftAgain = prepareCentring(false, 4 * UNIT_ROUNDOFF[format]);
    const report = scope.kernel(largestShiftKernel, format, { threads: 64 });
    return {
      singular: true,
      shiftRhs({ b, state }) {
        shift(b);
        shiftAgain(b);
        report({ facts, roots, means, state });
      },
      removeMean: prepareCentring(true),
      project: shift,
    };
  }
  return {
    labels,
    find: () => stages.forEach((stage) => stage({ facts, rowScale, leak, labels, roots })),
    nullSpaceIn,
  };
}
