import coefficientsShader from '../../../shaders/methods/lsqr/coefficients.wgsl';
import verdictShader from '../../../shaders/methods/lsqr/verdict.wgsl';
import { defineKernel, type Buffers, type Data } from '../../backend/kernel.js';
import { HALT, STATE } from '../../stopping/state.js';
import { scalarArithmetic } from '../../vectors/scalar.js';

/** The members of Scalars in shaders/methods/lsqr/scalars.wgsl. */
export const SLOT = {
  one: 0,
  zero: 1,
  gain: 2,
  ofU: 3,
  ofV: 4,
  ofW: 5,
  overAlpha: 6,
  overBeta: 7,
  stepLength: 8,
  cosine: 9,
  sine: 10,
  overRho: 11,
  rhoBar: 12,
  phiBar: 13,
  firstPhiBar: 14,
  wSquare: 15,
  inverseSquare: 16,
  sigma: 17,
  rest: 18,
};
export const SCALARS = 19;

/** The left stages follow a new u, and the right one a new v. A first iteration never halts, so that it is checked. */
export const STAGE = { open: 0, openingLeft: 1, firstLeft: 2, nextLeft: 3, right: 4 };

const AT_TOLERANCE = 1;
const AT_ROUNDING = 2;
/** Roundings of ‖A‖·‖r‖ that Aᵀr may hold. Below that, LSQR would begin to invert singular values that should be 0. */
export const NOISE = 2;
const FEW_ROUNDINGS = 16;
/** A residual is taken for one that no x removes only once ‖Aᵀr‖ / ‖r‖ is this far below the singular values met. */
const ORTHOGONAL = 1e-5;
const TRUSTED_ERROR = 1e-2;

/** Upper bounds on the largest singular value, and on the least one that is not taken for 0. */
export interface SingularBounds {
  largest: number;
  least: number;
}

type CoefficientsParams = SingularBounds & { count: number; stage: number; roundoff: number };

/** ‖Aᵀr‖ / σ estimates the part of the residual that a better x could remove. */
function reasonToRest(s: Data, tolerance: number, { roundoff, largest }: CoefficientsParams): number {
  const [slope, residual, sigma] = [Math.abs(s[SLOT.rhoBar]), s[SLOT.phiBar], s[SLOT.sigma]];
  const rounding = roundoff * s[SLOT.firstPhiBar];
  if (slope <= ORTHOGONAL * sigma && slope * residual <= sigma * tolerance) return AT_TOLERANCE;
  const usedUp = residual <= FEW_ROUNDINGS * rounding && slope * residual <= (sigma * rounding) / FEW_ROUNDINGS;
  return usedUp || slope <= NOISE * roundoff * largest ? AT_ROUNDING : 0;
}

export const coefficientsKernel = defineKernel({
  shader: coefficientsShader,
  cpu(precision) {
    const { mul, div, root, hypotenuse, inverse } = scalarArithmetic(precision);

    function open(s: Data, state: Data, least: number) {
      const sigma = state[STATE.iteration] === 0 ? least : s[SLOT.sigma];
      s.fill(0);
      s[SLOT.one] = 1;
      s[SLOT.gain] = state[STATE.normScale];
      s[SLOT.cosine] = -1;
      s[SLOT.sigma] = sigma;
    }

    function afterLeft(s: Data, beta: number, opening: boolean) {
      s[SLOT.overBeta] = inverse(beta);
      s[SLOT.ofV] = -mul(beta, s[SLOT.overAlpha]);
      s[SLOT.stepLength] = 0;
      if (opening) s[SLOT.firstPhiBar] = s[SLOT.phiBar] = div(beta, s[SLOT.gain]);
      if (opening || s[SLOT.rest]) return;
      const overRho = (s[SLOT.overRho] = inverse(hypotenuse(s[SLOT.rhoBar], beta)));
      s[SLOT.cosine] = mul(s[SLOT.rhoBar], overRho);
      s[SLOT.sine] = mul(beta, overRho);
      s[SLOT.stepLength] = mul(mul(s[SLOT.cosine], s[SLOT.phiBar]), overRho);
      s[SLOT.phiBar] = mul(s[SLOT.sine], s[SLOT.phiBar]);
      s[SLOT.inverseSquare] += s[SLOT.wSquare] * overRho ** 2;
      s[SLOT.sigma] = Math.min(s[SLOT.sigma], s[SLOT.inverseSquare] ** -0.5);
    }

    function afterRight(s: Data, alpha: number, tolerance: number, params: CoefficientsParams) {
      s[SLOT.overAlpha] = inverse(alpha);
      s[SLOT.ofU] = -mul(alpha, s[SLOT.overBeta]);
      s[SLOT.ofW] = 0;
      if (s[SLOT.rest]) return;
      s[SLOT.ofW] = -mul(mul(s[SLOT.sine], alpha), s[SLOT.overRho]);
      s[SLOT.wSquare] = 1 + s[SLOT.ofW] ** 2 * s[SLOT.wSquare];
      s[SLOT.rhoBar] = -mul(s[SLOT.cosine], alpha);
      s[SLOT.rest] = reasonToRest(s, tolerance, params);
    }

    return (
      { partials: [square], scalars, squares, state }: Buffers<'partials' | 'scalars' | 'squares' | 'state'>,
      params: CoefficientsParams,
    ) => {
      const { stage } = params;
      if (stage === STAGE.open) open(scalars, state, params.least);
      else if (stage === STAGE.nextLeft && scalars[SLOT.rest] && state[STATE.settles])
        state[STATE.halted] = HALT.settled;
      else if (!Number.isFinite(square)) state[STATE.halted] = HALT.diverged;
      else if (stage === STAGE.right) afterRight(scalars, root(square), state[STATE.tolerance], params);
      else {
        afterLeft(scalars, root(square), stage === STAGE.openingLeft);
        squares[0] = (scalars[SLOT.phiBar] * state[STATE.normScale]) ** 2;
      }
    };
  },
});

/** It takes the sums of the Gram kernel for Aᵀr and x, and the true ‖r‖ in the state. */
export const verdictKernel = defineKernel({
  shader: verdictShader,
  cpu:
    () =>
    (
      { partials: [, gradientSquare, sizeSquare], scalars, state }: Buffers<'partials' | 'scalars' | 'state'>,
      { roundoff, largest }: { count: number; roundoff: number; largest: number },
    ) => {
      const [halted, residual, tolerance] = [state[STATE.halted], state[STATE.residual], state[STATE.tolerance]];
      const rest = scalars[SLOT.rest];
      const ended = halted === HALT.settled || (halted === HALT.running && rest !== 0);
      if (!ended || !state[STATE.settles] || !Number.isFinite(gradientSquare + sizeSquare)) return;
      const gradient = Math.sqrt(gradientSquare) / largest;
      const extent = largest * Math.sqrt(sizeSquare) + state[STATE.rhsNorm];
      const noise = FEW_ROUNDINGS * roundoff * extent;
      // Wedin: rounding A and b moves x by ε·κ, and by ε·κ² times the residual's share.
      const condition = largest / scalars[SLOT.sigma];
      const trusted = roundoff * condition * (extent + condition * residual) <= TRUSTED_ERROR * extent;
      // A residual that rounding explains is no sign that the system is inconsistent: it must meet a tolerance itself.
      const solved =
        tolerance === 0
          ? trusted && gradient <= noise
          : (trusted || rest === AT_TOLERANCE) && gradient <= tolerance && residual > noise;
      if (solved) state[STATE.halted] = HALT.leastSquares;
    },
});
