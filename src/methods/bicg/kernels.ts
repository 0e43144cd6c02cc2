import coefficientsShader from '../../../shaders/methods/bicg/coefficients.wgsl';
import combineShader from '../../../shaders/methods/bicg/combine.wgsl';
import gramShader from '../../../shaders/methods/bicg/gram.wgsl';
import { arithmetics } from '../../backend/cpu/arithmetic.js';
import { defineKernel, perPrecision, type Buffers } from '../../backend/kernel.js';
import { SIZE, STEP, type Flat } from '../../vectors/flat.js';
import { dotProduct, sumOfSquares } from '../../vectors/reduction-kernels.js';
import { HALT, STATE } from '../../stopping/state.js';

/** The members of Scalars in shaders/methods/bicg/coefficients.wgsl. */
export const SLOT = {
  one: 0,
  keep: 1,
  reset: 2,
  alpha: 3,
  minusAlpha: 4,
  beta: 5,
  minusBetaOmega: 6,
  omega: 7,
  minusOmega: 8,
  rho: 9,
  fresh: 10,
};
export const SCALARS = 11;

export const STAGE = { bicgDirection: 0, bicgstabDirection: 1, stepLength: 2, stabilisation: 3 };

type CombineParams = Flat & { ySlot: number; aSlot: number; bSlot: number; HAS_B: boolean; PEAKS: boolean };

export const combineKernel = defineKernel({
  shader: combineShader,
  updates: ['y'],
  cpu: perPrecision(
    ({ add, mul }) =>
      ({ scalars, a, b, y, peaks }: Buffers<'scalars' | 'a' | 'b' | 'y' | 'peaks'>, params: CombineParams) => {
        const [yFactor, aFactor] = [scalars[params.ySlot], scalars[params.aSlot]];
        const bFactor = params.HAS_B ? scalars[params.bSlot] : 0;
        let [step, size] = [0, 0];
        for (let i = 0; i < 4 * params.groups; i++) {
          let change = aFactor === 0 ? 0 : mul(aFactor, a[i]);
          if (bFactor !== 0) change = add(change, mul(bFactor, b[i]));
          const sum = (y[i] = yFactor === 0 ? change : add(mul(yFactor, y[i]), change));
          if (Math.abs(change) > step) step = Math.abs(change);
          if (Math.abs(sum) > size) size = Math.abs(sum);
        }
        if (!params.PEAKS) return;
        peaks[STEP] = Math.max(peaks[STEP], step);
        peaks[SIZE] = Math.max(peaks[SIZE], size);
      },
  ),
});

export const gramKernel = defineKernel({
  shader: gramShader,
  cpu:
    (precision) =>
    ({ a, b, partials }: Buffers<'a' | 'b' | 'partials'>, { groups }: Flat) => {
      const dot = dotProduct(precision);
      partials.set([dot(a, b, 4 * groups), dot(a, a, 4 * groups), sumOfSquares(b, 1)]);
    },
});

type CoefficientsParams = { count: number; stage: number; first: boolean; roundoff: number };

export const coefficientsKernel = defineKernel({
  shader: coefficientsShader,
  cpu:
    (precision) =>
    (
      { partials: [ab, aa, bb], scalars: s, state }: Buffers<'partials' | 'scalars' | 'state'>,
      { stage, first, roundoff }: CoefficientsParams,
    ) => {
      if (!Number.isFinite(aa)) return void (state[STATE.halted] = HALT.diverged);
      const { mul, div } = arithmetics[precision];
      const tiny = precision === 'f64' ? 1e-280 : 1e-33;
      const ratio = (a: number, b: number) => (Math.abs(b) > tiny / 4096 ? div(a, b) : 0);
      const vanishes = Math.abs(ab) <= roundoff * Math.sqrt(aa) * Math.sqrt(bb);
      let again = s[SLOT.reset] !== 0;
      if (stage <= STAGE.bicgstabDirection) {
        const stabilised = stage === STAGE.bicgstabDirection;
        again ||= vanishes || (stabilised && first);
        const fresh = again || first;
        const rho = aa < tiny ? 0 : again ? aa : ab;
        const growth = stabilised ? ratio(s[SLOT.alpha], s[SLOT.omega]) : 1;
        s[SLOT.beta] = fresh ? 0 : mul(ratio(rho, s[SLOT.rho]), growth);
        s[SLOT.minusBetaOmega] = fresh ? 0 : -mul(s[SLOT.beta], s[SLOT.omega]);
        s[SLOT.rho] = rho;
        s[SLOT.fresh] = Number(fresh);
      } else if (stage === STAGE.stepLength) {
        again = vanishes && s[SLOT.rho] !== 0;
        if (again && s[SLOT.fresh] !== 0) state[STATE.halted] = HALT.breakdown;
        s[SLOT.alpha] = again ? 0 : ratio(s[SLOT.rho], ab);
        s[SLOT.minusAlpha] = -s[SLOT.alpha];
      } else {
        s[SLOT.omega] = vanishes || s[SLOT.rho] === 0 ? 0 : ratio(ab, aa);
        s[SLOT.minusOmega] = -s[SLOT.omega];
        again ||= s[SLOT.omega] === 0;
      }
      s[SLOT.one] = 1;
      s[SLOT.keep] = Number(!again);
      s[SLOT.reset] = Number(again);
    },
});
