// Which method runs on a grid problem, and by which route: in what precision, and on which hierarchy.
import { unsupported } from '../base/errors.js';
import { ERROR_LIMIT, UNIT_ROUNDOFF } from '../base/precision.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import { bunemanObstacle } from './buneman/buneman-inverse.js';
import { expectedReach, isEven } from './conditioning.js';
import type { PoissonSettings } from './options.js';
import { spectralObstacle } from './spectral/spectral-inverse.js';

export interface Choice extends Omit<PoissonSettings, 'method'> {
  method: Exclude<PoissonSettings['method'], 'auto'>;
  automatic: boolean;
}

export interface Route {
  /** Whether an f32 solver works in a wider precision. */
  wide: boolean;
  /** Whether multigrid coarsens algebraically, and whether its cycle too is then in the solver's working precision. */
  algebraic: boolean;
  wideCycle: boolean;
  /** Whether it is kept, whatever a probe finds. */
  final?: boolean;
  /** Whether f32's kernels are compiled already, as at an `update`: they are then kept as long as they can deliver. */
  keepsNarrow?: boolean;
}

/** A cycle that shrinks the error more slowly than this gives way to algebraic multigrid, where it may. */
const GOOD_CONTRACTION = 0.5;
/** A slower one than this is not trusted to show the error in its steps. */
export const TRUSTED_CONTRACTION = 0.8;
/** Rounding a correction to f32 leaves a residual whose own rounding A⁻¹ amplifies. Beyond this share, f32 will not do. */
const CYCLE_NOISE = 2 ** -8;
/** The same share for a solve all in f32, which an audit can then still refine. */
const SOLVE_NOISE = 2 ** -4;

const needsWide = (even: boolean, reach: number, keepsNarrow = false) =>
  !even && !(keepsNarrow && reach * UNIT_ROUNDOFF.f32 <= SOLVE_NOISE);

/** Resolves 'auto', and refuses a direct method that cannot solve the problem exactly. */
export function chooseMethod(problem: Discretisation, settings: PoissonSettings): Choice {
  const { method } = settings;
  if (method === 'auto') {
    // Cycles beat transforms on a constant stencil, except in 3D where every axis has 2ᵏ steps.
    const transformsWell = problem.grid.dimensions === 3 && problem.grid.size.every((n) => !((n - 1) & (n - 2)));
    if (problem.constantStencil && (settings.multigrid || !transformsWell))
      return { ...settings, method: 'multigrid', automatic: true };
    if (!settings.multigrid && !spectralObstacle(problem)) return { ...settings, method: 'fft', automatic: true };
    return { ...settings, method: 'cg', preconditioner: 'multigrid', automatic: true };
  }
  if (
    ['jacobi', 'gauss-seidel', 'sor', 'ssor'].includes(method) &&
    problem.cuts?.bodies.some(({ type }) => type === 'floating')
  ) {
    throw unsupported(`Method '${method}' cannot move a floating body. Use 'auto', 'cg' or 'multigrid'.`);
  }
  const obstacle = method === 'fft' ? spectralObstacle(problem) : method === 'buneman' && bunemanObstacle(problem);
  if (obstacle) {
    const remedy = spectralObstacle(problem) ? "'cg' with preconditioner 'multigrid'" : "'fft'";
    throw unsupported(`Method '${method}' cannot solve a problem with ${obstacle}. Use 'auto', or ${remedy}.`);
  }
  return { ...settings, method, automatic: false };
}

/** The other methods are the textbook's, in the caller's own precision. */
const isStrong = (problem: Discretisation, { method, preconditioner }: Choice) =>
  ['multigrid', 'fft', 'buneman'].includes(method) ||
  ['multigrid', 'amg'].includes(preconditioner) ||
  (preconditioner === 'fft' && !spectralObstacle(problem));

/** The `multigrid` options and the preconditioner of that name mean the structured hierarchy. */
const mayCoarsenAlgebraically = (problem: Discretisation, choice: Choice) =>
  choice.preconditioner === 'amg' ||
  (!problem.constantStencil &&
    !choice.multigrid &&
    (choice.method === 'multigrid' || (choice.automatic && choice.method === 'cg')));

/** The route that needs least of the device. */
export const leanestRoute = ({ preconditioner }: Choice): Route => ({
  wide: false,
  algebraic: preconditioner === 'amg',
  wideCycle: false,
  final: true,
});

export function firstRoute(problem: Discretisation, choice: Choice, keepsNarrow: boolean): Route {
  if (!isStrong(problem, choice)) return leanestRoute(choice);
  const reach = expectedReach(problem);
  // An f32 cycle rounds the residual that the rounding of its own result leaves, and that of the solution.
  const { f32, df64 } = UNIT_ROUNDOFF;
  const noisy = reach * f32 * f32 > CYCLE_NOISE || reach * f32 * df64 > CYCLE_NOISE * ERROR_LIMIT[choice.precision];
  const wideCycle = mayCoarsenAlgebraically(problem, choice) && choice.precision !== 'f64' && noisy;
  const wide = needsWide(isEven(problem, reach), reach, keepsNarrow);
  return { wide, algebraic: wideCycle || choice.preconditioner === 'amg', wideCycle, keepsNarrow };
}

/** The slowest contraction that is worth measuring on this route. */
export const slowestContraction = (problem: Discretisation, choice: Choice, route: Route) =>
  route.final || route.wideCycle || !mayCoarsenAlgebraically(problem, choice) ? TRUSTED_CONTRACTION : GOOD_CONTRACTION;

/** A better route, given what the probe of this one's cycle has found. */
export function nextRoute(
  problem: Discretisation,
  choice: Choice,
  route: Route,
  { contraction, even, reach }: { contraction: number; even: boolean; reach: number },
): Route | undefined {
  if (route.final) return undefined;
  if (contraction > GOOD_CONTRACTION && mayCoarsenAlgebraically(problem, choice) && !route.wideCycle) {
    return { wide: true, algebraic: true, wideCycle: route.algebraic };
  }
  const widens = !route.wide && choice.precision === 'f32' && needsWide(even, reach, route.keepsNarrow);
  return widens ? { ...route, wide: true } : undefined;
}
