// The kernels of a general plate's residual.
import balanceShader from '../../shaders/plate/balance.wgsl';
import bendShader from '../../shaders/plate/bend.wgsl';
import subtractFormsShader from '../../shaders/plate/subtract-forms.wgsl';
import { defineKernel, perPrecision, type Buffers } from '../backend/kernel.js';
import { largestMagnitude } from '../base/precision.js';
import { rowScaleAt, SIZE, type Flat } from '../vectors/flat.js';

/** The order of the arrays in the buffer `energy`. Those in `moments` go with the first three. */
export const ENERGY_PARTS = ['xx', 'yy', 'twist', 'coupling', 'bed'] as const;

type Params = Flat & { pitch: number; last: number[] };

const partsOf = (data: Buffers<string>[string], { groups }: Flat) =>
  ENERGY_PARTS.map((_, part) => data.subarray(4 * groups * part));

export const bendKernel = defineKernel({
  shader: bendShader,
  cpu: perPrecision(
    ({ add, sub, mul }) =>
      ({ energy, x, moments, peaks }: Buffers<'energy' | 'x' | 'moments' | 'peaks'>, params: Params) => {
        const { pitch, last } = params;
        const [xx, yy, twist, coupling] = partsOf(energy, params);
        const [momentX, momentY, twisting] = partsOf(moments, params);
        for (let j = 0; j <= last[1]; j++) {
          const south = j === 0 ? pitch : -pitch;
          const north = j === last[1] ? -pitch : pitch;
          for (let i = 0, at = pitch * j; i <= last[0]; i++, at++) {
            const west = i === 0 ? 1 : -1;
            const east = i === last[0] ? -1 : 1;
            const alongX = add(sub(x[at + west], x[at]), sub(x[at + east], x[at]));
            const alongY = add(sub(x[at + south], x[at]), sub(x[at + north], x[at]));
            momentX[at] = (west === east ? 2 : 1) * add(mul(xx[at], alongX), mul(coupling[at], alongY));
            momentY[at] = (south === north ? 2 : 1) * add(mul(yy[at], alongY), mul(coupling[at], alongX));
            twisting[at] = mul(twist[at], sub(sub(x[at + north + east], x[at + north]), sub(x[at + east], x[at])));
          }
        }
        peaks[SIZE] = Math.max(peaks[SIZE], largestMagnitude(x));
      },
  ),
});

type BalanceBuffers = Buffers<'energy' | 'x' | 'moments' | 'rowScale' | 'b' | 'r'>;

export const balanceKernel = defineKernel({
  shader: balanceShader,
  cpu: perPrecision(({ add, sub, mul }) => ({ energy, x, moments, rowScale, b, r }: BalanceBuffers, params: Params) => {
    const { pitch, last } = params;
    const bed = partsOf(energy, params)[4];
    const [momentX, momentY, twisting] = partsOf(moments, params);
    r.fill(0);
    for (let j = 0; j <= last[1]; j++) {
      const south = j > 0 ? -pitch : 0;
      const north = j < last[1] ? pitch : 0;
      for (let i = 0, at = pitch * j; i <= last[0]; i++, at++) {
        if (!rowScaleAt(rowScale, at)) continue;
        const west = i > 0 ? -1 : 0;
        const east = i < last[0] ? 1 : 0;
        const alongX = add(sub(momentX[at + west], momentX[at]), sub(momentX[at + east], momentX[at]));
        const alongY = add(sub(momentY[at + south], momentY[at]), sub(momentY[at + north], momentY[at]));
        const above = sub(twisting[at], west && twisting[at + west]);
        const below = south && sub(twisting[at + south], west && twisting[at + south + west]);
        r[at] = sub(b[at], add(add(add(alongX, alongY), sub(above, below)), mul(bed[at], x[at])));
      }
    }
  }),
});

type FormBuffers = Buffers<'clusters' | 'forms' | 'points' | 'weights' | 'factors' | 'other' | 'result'>;
type FormParams = { threads: number; APART: boolean; RECORDS: boolean };

export const subtractFormsKernel = defineKernel({
  shader: subtractFormsShader,
  bytesPerThread: 32,
  cpu: perPrecision(({ add, sub, mul }) => (buffers: FormBuffers, { threads, APART, RECORDS }: FormParams) => {
    const { clusters, forms, points, weights, factors, other, result } = buffers;
    const source = APART ? other : result;
    for (let form = 0; form < clusters[threads]; form++) {
      const [first, record, end] = forms.subarray(2 * form, 2 * form + 3);
      let value = 0;
      for (let n = first; n < end; n++) value = add(value, mul(weights[n], source[points[n]]));
      if (RECORDS) other[record] = value;
      value = mul(factors[form], value);
      for (let n = first; n < end; n++) result[points[n]] = sub(result[points[n]], mul(weights[n], value));
    }
  }),
});
