import advanceShader from '../../../shaders/methods/cg/advance.wgsl';
import coefficientsShader from '../../../shaders/methods/cg/coefficients.wgsl';
import directionShader from '../../../shaders/methods/cg/direction.wgsl';
import { arithmetics } from '../../backend/cpu/arithmetic.js';
import { defineKernel, perPrecision, type Buffers } from '../../backend/kernel.js';
import { HALT, STATE } from '../../stopping/state.js';
import { SIZE, STEP, type Flat } from '../../vectors/flat.js';
import { dotProduct, sumOfSquares } from '../../vectors/reduction-kernels.js';

// The members of Scalars in shaders/methods/cg/scalars.wgsl.
const ALPHA = 0;
const BETA = 1;
const RHO = 2;
const CURVATURE = 3;
export const SCALARS = 4;

export const STAGE = { firstDirection: 0, nextDirection: 1, stepLength: 2 };

export const coefficientsKernel = defineKernel({
  shader: coefficientsShader,
  cpu:
    (precision) =>
    (
      { partials: [sum, cross], scalars, state }: Buffers<'partials' | 'scalars' | 'state'>,
      { stage, indefinite, PARTS }: { count: number; stage: number; indefinite: boolean; PARTS: number },
    ) => {
      if (!Number.isFinite(sum)) return void (state[STATE.halted] = HALT.diverged);
      const tiny = precision === 'f64' ? 1e-280 : 1e-34;
      const stepping = stage === STAGE.stepLength;
      const plain = stepping ? [scalars[RHO], sum] : [sum, scalars[RHO]];
      const [numerator, denominator] = PARTS === 2 ? [-cross, scalars[CURVATURE]] : plain;
      const alive = Math.abs(scalars[RHO]) > tiny && stage !== STAGE.firstDirection;
      const divisible = alive && Math.abs(denominator) > tiny / 1024;
      scalars[stepping ? ALPHA : BETA] = divisible ? arithmetics[precision].div(numerator, denominator) : 0;
      if (PARTS === 2 && Math.abs(scalars[BETA] * scalars[RHO]) > 8 * Math.abs(sum)) scalars[BETA] = 0;
      scalars[stepping ? CURVATURE : RHO] = sum;
      if (stepping && alive && (indefinite ? sum === 0 : sum <= 0)) state[STATE.halted] = HALT.breakdown;
    },
});

export const directionKernel = defineKernel({
  shader: directionShader,
  updates: ['p'],
  cpu: perPrecision(({ add, mul }) => ({ scalars, z, p }: Buffers<'scalars' | 'z' | 'p'>, { groups }: Flat) => {
    const beta = scalars[BETA];
    if (beta === 0) return p.set(z);
    for (let i = 0; i < 4 * groups; i++) p[i] = add(z[i], mul(beta, p[i]));
  }),
});

type AdvanceBuffers = Buffers<
  'scalars' | 'p' | 'q' | 'rowScale' | 'x' | 'r' | 'normPartials' | 'rhoPartials' | 'peaks'
>;

export const advanceKernel = defineKernel({
  shader: advanceShader,
  updates: ['x', 'r'],
  cpu: perPrecision(
    ({ add, sub, mul, precision }) =>
      (buffers: AdvanceBuffers, params: Flat & { RHO: boolean; SCALED: boolean }, normScale: number) => {
        const { p, q, x, r, peaks } = buffers;
        const alpha = buffers.scalars[ALPHA];
        const length = 4 * params.groups;
        let [step, size] = [peaks[STEP], peaks[SIZE]];
        for (let i = 0; i < length; i++) {
          const change = mul(alpha, p[i]);
          const solution = (x[i] = add(x[i], change));
          r[i] = sub(r[i], mul(alpha, q[i]));
          if (Math.abs(change) > step) step = Math.abs(change);
          if (Math.abs(solution) > size) size = Math.abs(solution);
        }
        peaks[STEP] = step;
        peaks[SIZE] = size;
        buffers.normPartials[0] = sumOfSquares(r, normScale, buffers.rowScale);
        if (params.RHO) buffers.rhoPartials[0] = dotProduct(precision)(r, r, length);
      },
  ),
});
