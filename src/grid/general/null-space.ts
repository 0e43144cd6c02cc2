import type { Scope, Vector } from '../../backend/backend.js';
import { innerPrecision, UNIT_ROUNDOFF, type Precision } from '../../precision.js';
import type { Discretisation } from '../../problem/discretisation.js';
import type { NullSpace } from '../../solver/system.js';
import { cutIntoPieces, PIECE_WORDS } from './pieces.js';
import { mergeTalliesKernel, reportShiftKernel, subtractMeansKernel, sumPiecesKernel } from './region-kernels.js';

const doNothing = () => {};
const REGULAR: NullSpace = { singular: false, shiftRhs: doNothing, removeMean: doNothing, project: doNothing };

/** Wherever other values could make a region singular, it prepares its kernels, so that `update` compiles none. */
export function createNullSpace(scope: Scope, problem: Discretisation, precision: Precision): NullSpace {
  if (problem.grounded) return REGULAR;
  const regions = problem.regions();
  const plan = cutIntoPieces(regions, problem.stencil().rowScale);
  const threads = plan.words.length / PIECE_WORDS;
  const pieces = scope.upload('u32', plan.words);
  const rounds = plan.rounds.map((bounds) => scope.upload('u32', bounds));

  function prepareIn(format: Precision) {
    const volumes = scope.upload(format, plan.volumes);
    const totals = scope.vector(format, 2 * regions.count);
    const tallies = rounds.map((_, n) => scope.vector(format, 2 * (n > 0 ? rounds[n - 1].length - 1 : threads)));
    const merges = rounds.map(({ length }) => scope.kernel(mergeTalliesKernel, format, { threads: length - 1 }));
    /** Sums each region into `into`, and subtracts its mean. A solution is summed `byVolume`; a load has the volume in it. */
    const centre = (byVolume: boolean, into = totals, earlier?: Vector) => {
      const noise = earlier ? 4 * UNIT_ROUNDOFF[format] : 0;
      const sum = scope.kernel(sumPiecesKernel, format, { threads, byVolume });
      const subtract = scope.kernel(subtractMeansKernel, format, { threads, byVolume, noise });
      return (values: Vector) => {
        sum({ pieces, values, tallies: tallies[0] });
        merges.forEach((merge, n) => merge({ bounds: rounds[n], tallies: tallies[n], merged: tallies[n + 1] ?? into }));
        subtract({ pieces, volumes, totals: into, earlier, values });
      };
    };
    return { volumes, totals, centre };
  }

  const { volumes, totals, centre } = prepareIn(precision);
  const earlier = scope.vector(precision, totals.length);
  const [shift, shiftAgain] = [centre(false, earlier), centre(false, totals, earlier)];
  const removeMean = centre(true);
  const report = scope.kernel(reportShiftKernel, precision, { threads: 64, regions: regions.count });
  const inner = innerPrecision(precision);
  const shiftInner = inner === precision ? shift : prepareIn(inner).centre(false);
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
    project: (r) => (r.format === precision ? shift : shiftInner)(r),
  };
}
