// Which method runs, and its assembly from an operator and a preconditioner.
import { createAmgPreconditioner } from '../amg/hierarchy.js';
import type { Scope } from '../backend/backend.js';
import { unsupported } from '../base/errors.js';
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
import { createRefinement } from '../methods/refinement.js';
import { createRelaxation } from '../methods/relaxation.js';
import { innerPrecision } from '../base/precision.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import { createAlgebraicHierarchy } from './algebraic-hierarchy.js';
import { bunemanObstacle, createBunemanInverse } from './buneman/buneman-inverse.js';
import { checkMultigrid, type PoissonSettings } from './options.js';
import { optimalOmega } from './constant-stencil/box-grid.js';
import { prepareSeed } from './geometric-multigrid/seed.js';
import { benefitsFromRefinement, createSpectralInverse, spectralObstacle } from './spectral/spectral-inverse.js';

/** A problem's operator on a backend, with the multigrid that suits it. */
export interface GridOperator {
  operator: Operator;
  singular: boolean;
  createHierarchy(settings: MultigridSettings, accumulates: boolean, seeded?: boolean): Hierarchy | Promise<Hierarchy>;
}

export interface Choice extends Omit<PoissonSettings, 'method'> {
  method: Exclude<PoissonSettings['method'], 'auto'>;
  automatic: boolean;
}

/** Resolves 'auto', and refuses a direct method that cannot solve the problem exactly. */
export function chooseMethod(problem: Discretisation, settings: PoissonSettings): Choice {
  const { method } = settings;
  if (method === 'auto') {
    // Cycles beat transforms on a plain grid, except in 3D where every axis has 2ᵏ steps.
    const transformsWell = problem.grid.dimensions === 3 && problem.grid.size.every((n) => !((n - 1) & (n - 2)));
    if (problem.constantStencil && (settings.multigrid || !transformsWell))
      return { ...settings, method: 'multigrid', automatic: true };
    if (!settings.multigrid && !spectralObstacle(problem)) return { ...settings, method: 'fft', automatic: true };
    return { ...settings, method: 'cg', preconditioner: 'multigrid', automatic: true };
  }
  const obstacle = method === 'fft' ? spectralObstacle(problem) : method === 'buneman' && bunemanObstacle(problem);
  if (obstacle) {
    const remedy = spectralObstacle(problem) ? "'cg' with preconditioner 'multigrid'" : "'fft'";
    throw unsupported(`Method '${method}' cannot solve a problem with ${obstacle}. Use 'auto', or ${remedy}.`);
  }
  return { ...settings, method, automatic: false };
}

export async function createGridMethod(
  scope: Scope,
  problem: Discretisation,
  on: GridOperator,
  choice: Choice,
): Promise<Method> {
  const { operator } = on;
  const { method, precision, omega } = choice;
  switch (method) {
    case 'cg':
      return createCg(operator, await createPreconditioner(problem, on, choice));
    case 'multigrid': {
      const settings = choice.multigrid ?? checkMultigrid();
      const seed =
        problem.constantStencil && settings.cycle === 'full' ? prepareSeed(scope, problem, precision) : undefined;
      return createMultigrid(operator, await on.createHierarchy(settings, true, !!seed), settings, seed);
    }
    case 'fft':
      // Chosen by 'auto', it serves frame loops and warm starts as multigrid would, and refines in f32 under df64.
      return choice.automatic && benefitsFromRefinement(problem, innerPrecision(precision))
        ? createRefinement(
            operator,
            createSpectralInverse(scope, problem, innerPrecision(precision), operator.rowScale),
            {
              keepsGuess: true,
              encodeIterations: precision === 'df64' ? 6 : 4,
            },
          )
        : createRefinement(operator, createSpectralInverse(scope, problem, precision, operator.rowScale), {
            refines: benefitsFromRefinement(problem, precision),
          });
    case 'buneman':
      return createRefinement(operator, createBunemanInverse(scope, problem, precision), {
        encodeIterations: precision === 'df64' ? 4 : 2,
      });
    case 'jacobi':
      // Undamped, Jacobi never reduces the chequerboard mode of a singular region.
      return createRelaxation(operator, method, omega ?? (on.singular ? 2 / 3 : 1));
    default:
      return createRelaxation(operator, method, omega ?? (method === 'sor' ? defaultOmega(problem) : 1));
  }
}

function defaultOmega({ grid, box, nearestBox }: Discretisation): number {
  const steps = grid.size.slice(0, grid.dimensions).map((n) => Math.max(2, grid.centering === 'node' ? n - 1 : n));
  return optimalOmega(box ?? { ...nearestBox(), reaction: 0 }, steps);
}

async function createPreconditioner(
  problem: Discretisation,
  on: GridOperator,
  choice: Choice,
): Promise<Preconditioner | undefined> {
  const { operator } = on;
  switch (choice.preconditioner) {
    case 'none':
      return undefined;
    case 'jacobi':
      return createJacobiPreconditioner(operator);
    case 'ssor':
      return createSsorPreconditioner(operator, choice.omega ?? 1);
    case 'chebyshev':
      return createChebyshevPreconditioner(operator);
    case 'multigrid': {
      const settings = choice.multigrid ?? checkMultigrid();
      return createMultigridPreconditioner(await on.createHierarchy(settings, false), settings);
    }
    case 'amg':
      return createAmgPreconditioner(
        createAlgebraicHierarchy(operator.scope, problem, innerPrecision(choice.precision)),
      );
    case 'fft': {
      const inverse = createSpectralInverse(
        operator.scope,
        problem,
        innerPrecision(choice.precision),
        operator.rowScale,
      );
      // For any other problem than its own box, a step says little about the error.
      return { ...inverse, strong: !spectralObstacle(problem) };
    }
  }
}
