// A tally is two values: a sum, and the largest |value| / volume among its terms.
import mergeShader from '../../../shaders/grid/variable-stencil/merge-tallies.wgsl';
import reportShader from '../../../shaders/grid/variable-stencil/report-shift.wgsl';
import sharedTally from '../../../shaders/grid/variable-stencil/shared-tally.wgsl?text';
import subtractShader from '../../../shaders/grid/variable-stencil/subtract-means.wgsl';
import sumShader from '../../../shaders/grid/variable-stencil/sum-pieces.wgsl';
import type { Scope } from '../../backend/backend.js';
import { PairwiseSum } from '../../backend/cpu/pairwise-sum.js';
import { anyPrecision, defineKernel, perPrecision, type Buffers } from '../../backend/kernel.js';
import { STATE } from '../../stopping/state.js';
import { UNSUMMED } from '../../vectors/sum-kernels.js';
import { PIECE_WORDS } from './pieces.js';

type Means = 'volumes' | 'totals' | 'earlier';
type PieceParams = { threads: number; byVolume: boolean; WEIGHTED: boolean };

const SHARES = 8;

/** The threads of a kernel that makes `count` tallies: several for each, where barriers are cheap. */
export const tallying = ({ backend: { tuning } }: Scope, count: number) =>
  tuning.workgroupMemory
    ? { SHARES, threads: SHARES * count, ending: sharedTally }
    : { SHARES: 1, threads: count, ...UNSUMMED };

export const sumPiecesKernel = defineKernel({
  shader: sumShader,
  bytesPerThread: 512,
  cpu: perPrecision(
    ({ add, mul }) =>
      (
        { pieces, weights, values, tallies }: Buffers<'pieces' | 'weights' | 'values' | 'tallies'>,
        { threads, byVolume }: PieceParams,
      ) => {
        for (let thread = 0, word = 0; thread < threads; thread++, word += PIECE_WORDS) {
          const [last, stride, rowScale] = [pieces[word + 1], pieces[word + 2], pieces[word + 3]];
          let sum = 0;
          let peak = 0;
          for (let start = pieces[word]; start <= last; start += stride) {
            let group = 0;
            for (let at = Math.min(start + 3, last); at >= start; at--) {
              group = add(group, weights && byVolume ? mul(values[at], weights[at]) : values[at]);
              peak = Math.max(peak, Math.abs(values[at]) / (weights ? Math.max(weights[at], 1e-20) : 1));
            }
            sum = add(sum, group);
          }
          tallies[2 * thread] = byVolume ? sum / rowScale : sum;
          tallies[2 * thread + 1] = peak * rowScale;
        }
      },
  ),
});

export const mergeTalliesKernel = defineKernel({
  shader: mergeShader,
  cpu: anyPrecision(
    ({ add }) =>
      ({ bounds, tallies, merged }: Buffers<'bounds' | 'tallies' | 'merged'>, { threads }: { threads: number }) => {
        for (let thread = 0; thread < threads; thread++) {
          const sum = new PairwiseSum(add);
          let peak = 0;
          for (let i = bounds[thread]; i < bounds[thread + 1]; i++) {
            sum.push(tallies[2 * i]);
            peak = Math.max(peak, tallies[2 * i + 1]);
          }
          merged[2 * thread] = sum.total;
          merged[2 * thread + 1] = peak;
        }
      },
  ),
});

export const subtractMeansKernel = defineKernel({
  shader: subtractShader,
  updates: ['values'],
  bytesPerThread: 512,
  cpu: perPrecision(
    ({ sub, mul, div }) =>
      (
        { pieces, weights, volumes, totals, earlier, values }: Buffers<Means | 'pieces' | 'weights' | 'values'>,
        { threads, byVolume, noise, replaces }: PieceParams & { noise: number; replaces: boolean },
      ) => {
        for (let word = 0; word < PIECE_WORDS * threads; word += PIECE_WORDS) {
          const [last, stride, region] = [pieces[word + 1], pieces[word + 2], pieces[word + 4]];
          const mean = div(totals[2 * region], volumes[region]);
          const spread = totals[2 * region + 1] - Math.abs(mean);
          const cleared = noise > 0 && spread <= noise * Math.abs(earlier[2 * region] / volumes[region]);
          const shift = byVolume ? mean : mean / pieces[word + 3];
          for (let start = pieces[word]; start <= last; start += stride) {
            for (let at = Math.min(start + 3, last); at >= start; at--) {
              const taken = weights && !byVolume ? mul(shift, weights[at]) : shift;
              values[at] = replaces ? shift : cleared ? 0 : sub(values[at], taken);
            }
          }
        }
      },
  ),
});

export const reportShiftKernel = defineKernel({
  shader: reportShader,
  cpu: anyPrecision(
    ({ div }) =>
      ({ volumes, totals, earlier, state }: Buffers<Means | 'state'>, { regions }: { regions: number }) => {
        let largest = 0;
        for (let region = 0; region < regions; region++) {
          const shift = div(earlier[2 * region], volumes[region]) + div(totals[2 * region], volumes[region]);
          if (Math.abs(shift) > Math.abs(largest)) largest = shift;
        }
        state[STATE.shiftHigh] = largest;
        state[STATE.shiftLow] = largest - state[STATE.shiftHigh];
      },
  ),
});
