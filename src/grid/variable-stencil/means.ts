// The means of a vector over regions of the grid.
import type { Scope, Vector } from '../../backend/backend.js';
import { UNIT_ROUNDOFF, type Precision } from '../../base/precision.js';
import type { SingularRegions } from '../../discretisation/discretisation.js';
import { cutIntoPieces, PIECE_WORDS } from './pieces.js';
import { mergeTalliesKernel, subtractMeansKernel, sumPiecesKernel, tallying } from './region-kernels.js';

export function prepareMeans(
  scope: Scope,
  precision: Precision,
  regions: SingularRegions,
  rowScale: Uint8Array,
  given?: Float64Array,
) {
  const plan = cutIntoPieces(regions, rowScale, given);
  const { ending, ...tallied } = tallying(scope, plan.words.length / PIECE_WORDS);
  const shares = { ...tallied, WEIGHTED: !!given };
  const pieces = scope.upload('u32', plan.words);
  const volumes = scope.upload(precision, plan.volumes);
  const weights = given && scope.upload(precision, given.subarray(0, regions.labels.length));
  const newTallies = (count: number) => scope.vector(precision, 2 * count);
  const rounds = plan.rounds.map((bounds) => ({
    bounds: scope.upload('u32', bounds),
    tallies: newTallies(bounds[bounds.length - 1]),
    merge: scope.kernel(mergeTalliesKernel, precision, tallying(scope, bounds.length - 1)),
  }));
  return {
    volumes,
    newTotals: () => newTallies(regions.count),
    /**
     * Sums each region into `totals`, and subtracts its mean, or `replaces` each value by it. A solution is summed by
     * volume; a load has that in it.
     */
    prepare(
      { byVolume, replaces = false }: { byVolume: boolean; replaces?: boolean },
      totals: Vector,
      earlier?: Vector,
    ) {
      // Weights add a rounding to the load, and one to its shift.
      const noise = earlier ? (given ? 8 : 4) * UNIT_ROUNDOFF[precision] : 0;
      const sum = scope.kernel(sumPiecesKernel, precision, { ...shares, ending, byVolume });
      const subtract = scope.kernel(subtractMeansKernel, precision, { ...shares, byVolume, noise, replaces });
      return (values: Vector) => {
        sum({ pieces, weights, values, tallies: rounds[0].tallies });
        rounds.forEach(({ merge, bounds, tallies }, n) =>
          merge({ bounds, tallies, merged: rounds[n + 1]?.tallies ?? totals }),
        );
        subtract({ pieces, weights, volumes, totals, earlier, values });
      };
    },
  };
}
