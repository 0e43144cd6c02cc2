import type { Scope, Vector } from '../../backend/backend.js';
import { UNIT_ROUNDOFF, type Precision } from '../../base/precision.js';
import type { Discretisation } from '../../discretisation/discretisation.js';
import type { NullSpace } from '../../solver/system.js';
import { cutIntoPieces, PIECE_WORDS } from './pieces.js';
import {
  mergeTalliesKernel,
  reportShiftKernel,
  subtractMeansKernel,
  sumPiecesKernel,
  tallying,
} from './region-kernels.js';

const doNothing = () => {};
export const REGULAR: NullSpace = { singular: false, shiftRhs: doNothing, removeMean: doNothing, project: doNothing };

/** Wherever other values could make a region singular, it prepares its kernels, so that `update` compiles none. */
export function createNullSpace(scope: Scope, problem: Discretisation, precision: Precision): NullSpace {
  if (problem.grounded) return REGULAR;
  const regions = problem.regions();
  const plan = cutIntoPieces(regions, problem.stencil().rowScale);
  const { ending, ...shares } = tallying(scope, plan.words.length / PIECE_WORDS);
  const pieces = scope.upload('u32', plan.words);
  const volumes = scope.upload(precision, plan.volumes);
  const newTallies = (count: number) => scope.vector(precision, 2 * count);
  const rounds = plan.rounds.map((bounds) => ({
    bounds: scope.upload('u32', bounds),
    tallies: newTallies(bounds[bounds.length - 1]),
    merge: scope.kernel(mergeTalliesKernel, precision, tallying(scope, bounds.length - 1)),
  }));

  /** Sums each region into `totals`, and subtracts its mean. A solution is summed by volume; a load has that in it. */
  function prepareCentring(byVolume: boolean, totals: Vector, earlier?: Vector) {
    const noise = earlier ? 4 * UNIT_ROUNDOFF[precision] : 0;
    const sum = scope.kernel(sumPiecesKernel, precision, { ...shares, ending, byVolume });
    const subtract = scope.kernel(subtractMeansKernel, precision, { ...shares, byVolume, noise });
    return (values: Vector) => {
      sum({ pieces, values, tallies: rounds[0].tallies });
      rounds.forEach(({ merge, bounds, tallies }, n) =>
        merge({ bounds, tallies, merged: rounds[n + 1]?.tallies ?? totals }),
      );
      subtract({ pieces, volumes, totals, earlier, values });
    };
  }

  const [earlier, totals] = [newTallies(regions.count), newTallies(regions.count)];
  const shift = prepareCentring(false, earlier);
  const shiftAgain = prepareCentring(false, totals, earlier);
  const removeMean = prepareCentring(true, totals);
  const report = scope.kernel(reportShiftKernel, precision, { threads: 64, regions: regions.count });
  if (regions.count === 0) return REGULAR;
  return {
    singular: true,
    shiftRhs({ b, state }) {
      // The first shift's rounding error may be large beside what it leaves, so a second one takes that out.
      shift(b);
      shiftAgain(b);
      report({ volumes, totals, earlier, state });
    },
    removeMean,
    project: shift,
  };
}
