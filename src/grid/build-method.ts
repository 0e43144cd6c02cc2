// A grid problem's method, assembled from its operator and a preconditioner.
import { createAmgPreconditioner } from '../amg/hierarchy.js';
import { buildInScope, type Scope } from '../backend/backend.js';
import { innerPrecision, type Precision } from '../base/precision.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import { createCg } from '../methods/cg/cg.js';
import type { Method } from '../methods/method.js';
import type { Hierarchy, MultigridSettings } from '../methods/multigrid/hierarchy.js';
import { createMultigrid, createMultigridPreconditioner } from '../methods/multigrid/multigrid.js';
import type { Operator, Preconditioner } from '../methods/operator.js';
import {
  createChebyshevPreconditioner,
  createJacobiPreconditioner,
  createSsorPreconditioner,
} from '../methods/preconditioners.js';
import { probe, type Findings } from '../methods/probe.js';
import { createRefinement, DIRECT_CONTRACTION } from '../methods/refinement.js';
import { createRelaxation } from '../methods/relaxation.js';
import { createAlgebraicHierarchy } from './algebraic-hierarchy.js';
import { createBunemanInverse } from './buneman/buneman-inverse.js';
import { slowestContraction, TRUSTED_CONTRACTION, type Choice, type Route } from './choose-method.js';
import { optimalOmega } from './constant-stencil/box-grid.js';
import { createSeed } from './geometric-multigrid/seed-kernels.js';
import { checkMultigrid } from './options.js';
import { benefitsFromRefinement, createSpectralInverse, spectralObstacle } from './spectral/spectral-inverse.js';

/** A problem's operator on a backend, with the structured multigrid that suits it. */
export interface GridOperator {
  operator: Operator;
  singular: boolean;
  createHierarchy(scope: Scope, settings: MultigridSettings, accumulates: boolean): Hierarchy;
}

interface Plan extends GridOperator {
  problem: Discretisation;
  choice: Choice;
  route: Route;
}

const FULL_START = { cycle: 'full', fullIfCold: true } as const;

/** `create` is left for later, since the findings may call for another route. */
export interface Prepared {
  findings?: Findings;
  /** One cycle, where the method is CG with multigrid. */
  cycle?(): Preconditioner;
  seed?: ReturnType<typeof createSeed>;
  create(): Method;
}

export async function prepareGridMethod(plan: Plan): Promise<Prepared> {
  const { method, preconditioner } = plan.choice;
  const cycles = method === 'multigrid' || preconditioner === 'multigrid' || preconditioner === 'amg';
  return cycles ? prepareCycles(plan) : { create: () => createUncycled(plan) };
}

async function prepareCycles(plan: Plan): Promise<Prepared> {
  const { operator, problem, choice, route } = plan;
  const { scope, precision } = operator;
  const alone = choice.method === 'multigrid';
  const settings = choice.multigrid ?? { ...checkMultigrid(), ...(alone && choice.automatic && FULL_START) };
  const seeds = alone && problem.constantStencil && settings.cycle === 'full';
  const seed = seeds ? createSeed(scope, problem.grid, precision, problem.held) : undefined;
  const built = route.algebraic
    ? createAlgebraicHierarchy(scope, problem, route.wideCycle ? precision : innerPrecision(precision))
    : plan.createHierarchy(scope, settings, alone);
  const asPreconditioner = (hierarchy: Hierarchy, cycle = settings.cycle) =>
    route.algebraic
      ? createAmgPreconditioner(hierarchy)
      : createMultigridPreconditioner(hierarchy, { ...settings, cycle });

  // After its first pass, full multigrid makes V-cycles.
  const repeated = alone && settings.cycle === 'full' ? 'V' : settings.cycle;
  const findings =
    built.contraction === undefined
      ? await probeCycle(plan, built, (probed) => asPreconditioner(probed, repeated))
      : undefined;
  const proved = findings && findings.contraction <= TRUSTED_CONTRACTION ? findings.contraction : undefined;
  const contraction = built.contraction ?? proved;
  const hierarchy = { ...built, contraction };
  const cycle = () => ({ ...asPreconditioner(hierarchy), contraction });
  return {
    findings,
    seed,
    cycle: alone ? undefined : cycle,
    create: () =>
      alone
        ? { ...createMultigrid(operator, hierarchy, settings, seed), ...(route.algebraic && { preconditioner: 'amg' }) }
        : createCg(operator, cycle()),
  };
}

async function probeCycle(
  plan: Plan,
  hierarchy: Hierarchy,
  asPreconditioner: (hierarchy: Hierarchy) => Preconditioner,
) {
  const { operator, problem, choice, route } = plan;
  const { rowScale } = problem.stencil();
  // A hierarchy that adds to x itself cannot be applied to a vector, so a copy that can is made for the probe.
  const { scope, built } = await buildInScope(operator.scope.backend, (scope) =>
    hierarchy.accumulating ? plan.createHierarchy(scope, choice.multigrid!, false) : hierarchy,
  );
  try {
    const slowest = slowestContraction(problem, choice, route);
    return await probe(operator, asPreconditioner(built), (at) => rowScale[at] > 0, slowest);
  } finally {
    scope.release();
  }
}

function createUncycled(plan: Plan): Method {
  const { operator, problem, choice, singular } = plan;
  const { method, automatic, omega } = choice;
  const { scope, precision, delivered = precision } = operator;
  switch (method) {
    case 'cg':
      return createCg(operator, createPreconditioner(plan));
    case 'fft':
      // Chosen by 'auto', it serves frame loops and warm starts as multigrid would.
      return automatic
        ? createRefinement(operator, spectralInverse(plan, innerPrecision(precision)), {
            keepsGuess: true,
            encodeIterations: delivered === 'df64' ? 6 : 4,
          })
        : createRefinement(operator, spectralInverse(plan, precision));
    case 'buneman':
      return createRefinement(
        operator,
        { ...createBunemanInverse(scope, problem, precision), contraction: DIRECT_CONTRACTION },
        { encodeIterations: delivered === 'df64' ? 4 : 2 },
      );
    case 'jacobi':
      // Undamped, Jacobi never reduces the chequerboard mode of a singular region.
      return createRelaxation(operator, method, omega ?? (singular ? 2 / 3 : 1));
    default:
      return createRelaxation(operator, method as 'sor', omega ?? (method === 'sor' ? defaultOmega(problem) : 1));
  }
}

/** In the `preferred` precision, unless that would amplify its own rounding. */
function spectralInverse({ operator, problem }: Plan, preferred: Precision): Preconditioner {
  const exact = !spectralObstacle(problem);
  const precision = !exact || benefitsFromRefinement(problem, preferred) ? preferred : operator.precision;
  const trusted = exact && (precision !== 'f32' || benefitsFromRefinement(problem, precision));
  const inverse = createSpectralInverse(operator.scope, problem, precision, operator.rowScale);
  return { ...inverse, contraction: trusted ? DIRECT_CONTRACTION : undefined };
}

function defaultOmega({ grid, box, nearestBox }: Discretisation): number {
  const steps = grid.size.slice(0, grid.dimensions).map((n) => Math.max(2, grid.centering === 'node' ? n - 1 : n));
  return optimalOmega(box ?? { ...nearestBox(), reaction: 0 }, steps);
}

function createPreconditioner(plan: Plan): Preconditioner | undefined {
  const { operator, choice } = plan;
  switch (choice.preconditioner) {
    case 'jacobi':
      return createJacobiPreconditioner(operator);
    case 'ssor':
      return createSsorPreconditioner(operator, choice.omega ?? 1);
    case 'chebyshev':
      return createChebyshevPreconditioner(operator);
    case 'fft':
      return spectralInverse(plan, innerPrecision(operator.precision));
    default:
      return undefined;
  }
}
