import shader from '../../../shaders/methods/minres/coefficients.wgsl';
import { defineKernel, type Buffers, type Data } from '../../backend/kernel.js';
import { HALT, STATE } from '../../stopping/state.js';
import { scalarArithmetic } from '../../vectors/scalar.js';

/** The members of Scalars in shaders/methods/minres/coefficients.wgsl. */
export const SLOT = {
  one: 0,
  zero: 1,
  gain: 2,
  ofOlderQ: 3,
  ofQ: 4,
  overBeta: 5,
  ofOlderW: 6,
  ofW: 7,
  ofZ: 8,
  stepLength: 9,
  ofR: 10,
  ofNewQ: 11,
  alpha: 12,
  cosine: 13,
  sine: 14,
  deltaBar: 15,
  epsilon: 16,
  phiBar: 17,
  norm: 18,
  wSquare: 19,
  olderWSquare: 20,
  wProduct: 21,
  rest: 22,
};
export const SCALARS = 23;

export const STAGE = { open: 0, firstBeta: 1, firstAlpha: 2, nextAlpha: 3, beta: 4 };

/** A vector that A shrinks to this many roundings is in the null space. If r or w is, a step would divide by noise. */
const NOISE = 2;

export const coefficientsKernel = defineKernel({
  shader,
  cpu(precision) {
    const { add, sub, mul, div, root, hypotenuse, inverse } = scalarArithmetic(precision);

    function open(s: Data, state: Data) {
      s.fill(0);
      s[SLOT.one] = 1;
      s[SLOT.gain] = state[STATE.normScale];
      s[SLOT.cosine] = -1;
    }

    /** Brings the tridiagonal matrix's new column into its triangular factor, where it reads (ε, δ, γ). */
    function reflectColumn(s: Data, beta: number, roundoff: number) {
      const [alpha, cosine, sine] = [s[SLOT.alpha], s[SLOT.cosine], s[SLOT.sine]];
      const delta = add(mul(cosine, s[SLOT.deltaBar]), mul(sine, alpha));
      const gammaBar = sub(mul(sine, s[SLOT.deltaBar]), mul(cosine, alpha));
      s[SLOT.deltaBar] = -mul(cosine, beta);
      s[SLOT.norm] = Math.max(s[SLOT.norm], Math.abs(alpha), beta);
      // About ‖A·r‖ / ‖r‖.
      const slope = Math.max(Math.abs(gammaBar), Math.abs(s[SLOT.deltaBar]));
      // ‖A·w‖ = 1, and ‖γ·w‖ follows from w's recurrence, whose z is orthogonal to the earlier w.
      const gamma = hypotenuse(gammaBar, beta);
      const withW = delta * s[SLOT.wSquare] + s[SLOT.epsilon] * s[SLOT.wProduct];
      const withOlderW = delta * s[SLOT.wProduct] + s[SLOT.epsilon] * s[SLOT.olderWSquare];
      const length = Math.sqrt(1 + Math.max(0, delta * withW + s[SLOT.epsilon] * withOlderW));
      const rests = s[SLOT.rest] !== 0 || Math.min(slope, gamma / length) <= NOISE * roundoff * s[SLOT.norm];
      const overGamma = rests ? 0 : inverse(gamma);
      s[SLOT.olderWSquare] = s[SLOT.wSquare];
      s[SLOT.wSquare] = (length * overGamma) ** 2;
      s[SLOT.wProduct] = -withW * overGamma;
      s[SLOT.rest] = Number(rests);
      s[SLOT.ofOlderW] = -mul(s[SLOT.epsilon], overGamma);
      s[SLOT.ofW] = -mul(delta, overGamma);
      s[SLOT.ofZ] = mul(s[SLOT.overBeta], overGamma);
      s[SLOT.epsilon] = mul(sine, beta);
      s[SLOT.cosine] = mul(gammaBar, overGamma);
      s[SLOT.sine] = rests ? 1 : mul(beta, overGamma);
      s[SLOT.stepLength] = mul(s[SLOT.cosine], s[SLOT.phiBar]);
      s[SLOT.phiBar] = mul(s[SLOT.sine], s[SLOT.phiBar]);
      s[SLOT.ofR] = mul(s[SLOT.sine], s[SLOT.sine]);
      s[SLOT.ofNewQ] = -mul(s[SLOT.stepLength], overGamma);
      s[SLOT.ofOlderQ] = -mul(beta, s[SLOT.overBeta]);
      s[SLOT.overBeta] = inverse(beta);
    }

    return (
      { partials: [sum], scalars: s, state }: Buffers<'partials' | 'scalars' | 'state'>,
      { stage, roundoff }: { count: number; stage: number; roundoff: number },
    ) => {
      if (stage === STAGE.open) open(s, state);
      else if (stage === STAGE.nextAlpha && s[SLOT.rest] && state[STATE.settles]) state[STATE.halted] = HALT.settled;
      else if (!Number.isFinite(sum)) state[STATE.halted] = HALT.diverged;
      else if (stage === STAGE.firstAlpha || stage === STAGE.nextAlpha) {
        s[SLOT.alpha] = mul(mul(sum, s[SLOT.overBeta]), s[SLOT.overBeta]);
        s[SLOT.ofQ] = -mul(s[SLOT.alpha], s[SLOT.overBeta]);
      } else if (root(-sum) > 0) state[STATE.halted] = HALT.breakdown;
      else if (stage === STAGE.firstBeta) {
        s[SLOT.overBeta] = inverse(root(sum));
        s[SLOT.phiBar] = div(root(sum), s[SLOT.gain]);
      } else reflectColumn(s, root(sum), roundoff);
    };
  },
});
