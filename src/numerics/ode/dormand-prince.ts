// Dormand and Prince's pair of orders 5 and 4, with its dense output of order 4 (Hairer, Nørsett and Wanner, II.5 and II.6).
import { combine } from '../vectors.js';
import type { Equation } from './equation.js';
import { cubicStep } from './rk4.js';
import type { Attempter } from './types.js';

const NODES = [1 / 5, 3 / 10, 4 / 5, 8 / 9, 1];
const STAGES = [
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
];
const WEIGHTS = [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84];
/** Those weights less the ones of order 4. The seventh slope is the next step's first. */
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
/** Times s²(1 − s)², they raise the order of the cubic between the ends by one. */
const BULGE = [
  -12715105075 / 11282082432,
  0,
  87487479700 / 32700410799,
  -10690763975 / 1880347072,
  701980252875 / 199316789632,
  -1453857185 / 822651844,
  69997945 / 29380423,
];

export const DORMAND_PRINCE_ERROR_ORDER = 5;

export const dormandPrince =
  (equation: Equation): Attempter =>
  (from, t) => {
    const { y } = from;
    const h = t - from.t;
    const k = [from.f];
    STAGES.forEach((weights, n) => k.push(equation.slope(from.t + NODES[n] * h, combine(y, h, weights, k))));
    const end = equation.knot(t, combine(y, h, WEIGHTS, k));
    if (!end) return undefined;
    k.push(end.f);
    return {
      end,
      error: equation.norm(
        combine(
          y.map(() => 0),
          h,
          ERROR,
          k,
        ),
        y,
        end.y,
      ),
      within: (s) => combine(cubicStep(from, end).within(s), h * (s * (1 - s)) ** 2, BULGE, k),
    };
  };
