// Newton's linear system on a backend: MINRES on J = A + diag(slopes), which is symmetric but may be indefinite. Its
// preconditioner must be symmetric and definite, so it is a cycle for A + diag(shift), with a shift that is never negative.
import { createAmgPreconditioner } from '../amg/hierarchy.js';
import type { Scope, Vector } from '../backend/backend.js';
import { innerPrecision, type Precision } from '../base/precision.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import { describePoint, sampleField } from '../discretisation/field.js';
import { createAlgebraicHierarchy } from '../grid/algebraic-hierarchy.js';
import { createBlackBoxHierarchy } from '../grid/black-box-multigrid/hierarchy.js';
import {
  firstRoute,
  leanestRoute,
  nextRoute,
  slowestContraction,
  type Choice,
  type Route,
} from '../grid/choose-method.js';
import { conditioningOf } from '../grid/conditioning.js';
import { checkMultigrid } from '../grid/options.js';
import { REGULAR } from '../grid/variable-stencil/null-space.js';
import { createVariableOperator, operatorOver, type VariableOperator } from '../grid/variable-stencil/operator.js';
import { tieBodies } from '../grid/variable-stencil/tied-operator.js';
import type { Method } from '../methods/method.js';
import { createMinres } from '../methods/minres/minres.js';
import { createMultigridPreconditioner } from '../methods/multigrid/multigrid.js';
import type { Preconditioner } from '../methods/operator.js';
import { probe } from '../methods/probe.js';
import type { Blueprint, System } from '../solver/system.js';

export interface JacobianSystem extends System {
  /** The Jacobian's Stencil.leak, which the host writes before a solve. */
  leak: Vector;
  route: Route;
}

export interface JacobianPlan {
  /** A + diag(shift), in which no region is singular. */
  shifted: Discretisation;
  precision: Precision;
  /** What f32 gives way to on a wide route. */
  wide: Precision;
}

const choiceOf = (precision: Precision): Choice => ({
  method: 'cg',
  preconditioner: 'multigrid',
  precision,
  automatic: true,
});

/** A sealed region's constant is held by the slopes alone, however small they are, so it needs the wide route. */
export function firstJacobianRoute({ shifted, precision }: JacobianPlan, sealed: boolean): Route {
  const route = firstRoute(shifted, choiceOf(precision), false);
  return { ...route, wide: route.wide || sealed };
}

/** A route that is not final is probed, and may give way to another, as that of a linear solver does. */
export function jacobianBlueprint(plan: JacobianPlan, route: Route): Blueprint {
  const { shifted, precision } = plan;
  const { grid, unit } = shifted;
  return {
    // A step goes to the host unrounded.
    precision: route.wide && precision === 'f32' ? plan.wide : precision,
    async build(scope, working) {
      const definite = createVariableOperator(scope, shifted, working);
      const cycle = createSymmetricCycle(scope, definite, shifted, route);
      const { ties } = shifted.stencil();
      const tied = (operator: VariableOperator) => (ties ? tieBodies(operator, ties) : operator);
      const next = !route.final && (await betterRoute(plan, route, tied(definite), cycle));
      if (next) return { instead: jacobianBlueprint(plan, next) };
      const vectors = { ...definite.vectors, leak: scope.vector(working, grid.length, 'Jacobian leak') };
      const { unknowns, norm } = definite;
      const jacobian = operatorOver(scope, grid, working, vectors, { unknowns, norm }, () => REGULAR);
      const system: JacobianSystem = {
        layout: { size: grid.size, pitch: grid.pitch, margin: [0, 0, 0], rowScale: vectors.rowScale },
        unit,
        method: endingOnRecurrence(createMinres(tied(jacobian), cycle)),
        leak: vectors.leak,
        route,
      };
      return system;
    },
    fallback:
      route.wide || route.algebraic ? () => jacobianBlueprint(plan, leanestRoute(choiceOf(precision))) : undefined,
    sample: (name, field) => sampleField(grid, name, field),
    describeIndex: (index) => describePoint(grid, index),
  };
}

/** Red-black sweeps go the same way before and after a coarse correction, so only Jacobi's make a symmetric cycle. */
function createSymmetricCycle(scope: Scope, operator: VariableOperator, shifted: Discretisation, route: Route) {
  if (route.algebraic) {
    const precision = route.wideCycle ? operator.precision : innerPrecision(operator.precision);
    return createAmgPreconditioner(createAlgebraicHierarchy(scope, shifted, precision));
  }
  const settings = checkMultigrid({ smoother: 'jacobi' });
  return createMultigridPreconditioner(createBlackBoxHierarchy(operator, shifted, settings), settings);
}

async function betterRoute(
  { shifted, precision }: JacobianPlan,
  route: Route,
  operator: VariableOperator,
  cycle: Preconditioner,
) {
  const choice = choiceOf(precision);
  const { rowScale } = shifted.stencil();
  // Two cycles with Jacobi sweeps do the work of the one with Gauss-Seidel that the routes' limits are meant for.
  const cycles = route.algebraic ? 1 : 2;
  const slowest = slowestContraction(shifted, choice, route) ** (1 / cycles);
  const { contraction, response } = await probe(operator, cycle, (at) => rowScale[at] > 0, slowest);
  return nextRoute(shifted, choice, route, {
    ...conditioningOf(shifted, response),
    contraction: contraction ** cycles,
  });
}

/**
 * Has the driver take the recurrence's residual at its word, and look early. In f32 the true one stalls at the rounding
 * of the step, long before the step's error does, and Newton's next residual shows what was left anyway.
 */
const endingOnRecurrence = (method: Method): Method => ({
  ...method,
  rule: { ...method.rule, kind: 'correction', fast: true },
});
