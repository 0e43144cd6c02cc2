// Radau IIA with three stages: of order 5, and L-stable (Hairer and Wanner, IV.8). The stage increments solve
// Zᵢ = h·Σ aᵢⱼ·f(t + cⱼh, y + Zⱼ), by Newton's method with a Jacobian that is kept for as long as it serves.
import { lagrangeWeights } from '../../base/lagrange.js';
import { luSolver } from '../../dense/small.js';
import { allFinite, along, combine, EPSILON } from '../vectors.js';
import type { Equation } from './equation.js';
import type { Attempt, Attempter, Knot } from './types.js';

const ROOT = Math.sqrt(6);
const NODES = [(4 - ROOT) / 10, (4 + ROOT) / 10, 1];
const STAGES = [
  [(88 - 7 * ROOT) / 360, (296 - 169 * ROOT) / 1800, (-2 + 3 * ROOT) / 225],
  [(296 + 169 * ROOT) / 1800, (88 + 7 * ROOT) / 360, (-2 - 3 * ROOT) / 225],
  [(16 - ROOT) / 36, (16 + ROOT) / 36, 1 / 9],
];
/** The embedded formula of order 3 differs by γ·(h·f + Σ eᵢZᵢ), where γ is the real eigenvalue of the stages' matrix. */
const GAMMA = 1 / (3 + Math.cbrt(9) - Math.cbrt(3));
const ERROR = [(-13 - 7 * ROOT) / 3, (-13 + 7 * ROOT) / 3, -1 / 3];
/** Newton's method converging more slowly than this calls for a new Jacobian. */
const GOOD_RATE = 1e-3;

export const RADAU_ERROR_ORDER = 4;

/** Solves with I − h·(A ⊗ J), for a small matrix A. */
function shiftedSolver(a: number[][], jacobian: number[], h: number) {
  const n = Math.sqrt(jacobian.length);
  const size = a.length * n;
  const matrix = new Float64Array(size * size).map((_, at) => {
    const [row, column] = [Math.floor(at / size), at % size];
    const entry = a[Math.floor(row / n)][Math.floor(column / n)] * jacobian[(row % n) * n + (column % n)];
    return Number(row === column) - h * entry;
  });
  return luSolver(matrix, size);
}

/** With `controlled`, a step that is hard to solve for is given up early, since a shorter one will follow. */
export function radau(equation: Equation, controlled: boolean): Attempter {
  const { rtol } = equation;
  const mostIterations = controlled ? 6 : 30;
  const goal = Math.max((10 * EPSILON) / rtol, controlled ? Math.min(0.03, Math.sqrt(rtol)) : 0);
  let linear: { at: Knot; jacobian: number[] } | undefined;
  let factors: { h: number; stages: ReturnType<typeof luSolver>; error: ReturnType<typeof luSolver> } | undefined;
  let last: (Attempt & { from: Knot }) | undefined;

  /** The last attempt's polynomial, carried on to this one's nodes. */
  const guess = (from: Knot, h: number) =>
    NODES.map((node) => {
      const share = last && (from.t + node * h - last.from.t) / (last.end.t - last.from.t);
      return along(last && controlled ? last.within(share!) : from.y, -1, from.y);
    });

  function solveStages(from: Knot, h: number) {
    const { t, y } = from;
    if (!linear) [linear, factors] = [{ at: from, jacobian: equation.jacobian(from) }, undefined];
    if (!factors || Math.abs(factors.h / h - 1) > Math.sqrt(EPSILON)) {
      factors = {
        h,
        stages: shiftedSolver(STAGES, linear.jacobian, h),
        error: shiftedSolver([[GAMMA]], linear.jacobian, h),
      };
    }
    const { stages, error } = factors;
    let z = guess(from, h);
    let before = NaN;
    for (let iteration = 1; stages && error && iteration <= mostIterations; iteration++) {
      const slopes = z.map((increment, i) => equation.slope(t + NODES[i] * h, along(y, 1, increment)));
      if (!slopes.every(allFinite)) return undefined;
      const change = stages(
        z.flatMap((increment, i) =>
          combine(
            increment.map((value) => -value),
            h,
            STAGES[i],
            slopes,
          ),
        ),
      );
      z = z.map((increment, i) => along(increment, 1, change.subarray(i * y.length)));
      const size = equation.norm(change, y, along(y, 1, z[2]));
      const rate = size / before;
      if (size <= (4 * EPSILON) / rtol || (rate < 1 && (size * rate) / (1 - rate) <= goal)) {
        return { z, filter: error, slow: iteration > 2 && rate > GOOD_RATE };
      }
      if (rate >= 1 || (size * rate ** (mostIterations - iteration + 1)) / (1 - rate) > goal) return undefined;
      before = size;
    }
    return undefined;
  }

  return (from, t) => {
    const { y } = from;
    const h = t - from.t;
    let solved = solveStages(from, h);
    if (!solved && linear!.at !== from) {
      linear = undefined;
      solved = solveStages(from, h);
    }
    const end = solved && equation.knot(t, along(y, 1, solved.z[2]));
    if (!solved || !end) return undefined;
    const { z, filter, slow } = solved;
    if (slow && linear!.at !== from) linear = undefined;
    // Solving with I − γhJ keeps the estimate of a stiff component from growing with h.
    const estimate = (f: number[]) =>
      filter(
        combine(
          f.map((value) => GAMMA * h * value),
          GAMMA,
          ERROR,
          z,
        ),
      );
    const first = estimate(from.f);
    let error = equation.norm(first, y, end.y);
    if (error > 1 && last?.from === from)
      error = equation.norm(estimate(equation.slope(from.t, along(y, 1, first))), y, end.y);
    const within = (s: number) => combine(y, 1, lagrangeWeights([0, ...NODES], s).slice(1), z);
    return (last = { from, end, error, within });
  };
}
