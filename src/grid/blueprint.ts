// A grid problem as the driver sees it. Each route has a blueprint, whose set-up may hand over to a better one.
import type { Scope } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import type { ProblemChanges } from '../discretisation/types.js';
import type { Blueprint, System } from '../solver/system.js';
import type { BoxGrid } from './constant-stencil/box-grid.js';
// A bundle has its modules in this order, which keeps like code together: see docs/architecture.md.
import { hasBuffers, hasSameOperator } from '../discretisation/description.js';
import { discretise, reviseProblem, type Description } from '../discretisation/discretise.js';
import { exactResidual, fluxMagnitudes } from '../discretisation/exact-residual.js';
import { describePoint, sampleOutside } from '../discretisation/field.js';
import { withGhosts } from '../discretisation/shapes/ghosts.js';
import { gridGauge } from './quantities/gauge.js';
import { createBlackBoxHierarchy } from './black-box-multigrid/hierarchy.js';
import { conditioningOf, withFluxes } from './conditioning.js';
import { createConstantOperator } from './constant-stencil/operator.js';
import { createGeometricHierarchy } from './geometric-multigrid/hierarchy.js';
import { createVariableOperator } from './variable-stencil/operator.js';
import { tieBodies } from './variable-stencil/tied-operator.js';
import { prepareWeights } from './variable-stencil/weight-kernels.js';
import { prepareGridMethod, type GridOperator, type Prepared } from './build-method.js';
import { openBlueprint } from './open/blueprint.js';
import { liveBlueprint } from './live/blueprint.js';
import { lazy } from '../base/lazy.js';
import { chooseMethod, firstRoute, leanestRoute, nextRoute, type Route } from './choose-method.js';
import { checkPoissonOptions, type PoissonSettings } from './options.js';

/** Whether k or c was given, even as its default: the kernels must then serve any other value too. */
export const givesMaterial = ({ coefficient, reaction }: ProblemChanges) => (coefficient ?? reaction) !== undefined;

/** What the routes of one problem share. */
interface Task {
  description: Description;
  problem: Discretisation;
  material: boolean;
}

interface GridSystem extends System, Pick<Prepared, 'seed'> {
  /** Takes the boundary's new values. */
  hold(problem: Discretisation): void;
}

export function gridBlueprint(
  description: Description,
  settings: PoissonSettings,
  material: boolean,
  keepsNarrow = false,
  given?: Route,
): Blueprint {
  // A time step's or a Newton step's problem is left for `discretise` to refuse.
  if (description.sides[0].type === 'open' && description.extraReaction === undefined) {
    return openBlueprint(description, settings, (next) => gridBlueprint(next, settings, true));
  }
  if (hasBuffers(description)) {
    return liveBlueprint(description, settings, (next, route) => gridBlueprint(next, settings, material, false, route));
  }
  const problem = discretise(description);
  const route = given ?? firstRoute(problem, chooseMethod(problem, settings), keepsNarrow);
  return blueprintFor({ description, problem, material }, settings, route);
}

function blueprintFor(task: Task, settings: PoissonSettings, given?: Route): Blueprint {
  const { description, problem, material } = task;
  const { precision } = settings;
  const choice = chooseMethod(problem, settings);
  const route = given ?? firstRoute(problem, choice, false);
  const leanest = leanestRoute(choice);
  const automatic = (precision: Precision) => blueprintFor(task, checkPoissonOptions({ precision }));
  return {
    precision,
    wide: route.wide,
    async build(scope, working) {
      const { layout, nullSpace, weigh, ...on } = problem.constantStencil
        ? constantOperator(scope, problem, working, material)
        : variableOperator(scope, problem, working);
      const operator = { ...on.operator, delivered: precision };
      const { findings, create, seed } = await prepareGridMethod({ ...on, operator, problem, choice, route });
      const conditioning = conditioningOf(problem, findings?.response);
      const next = findings && nextRoute(problem, choice, route, { ...findings, ...conditioning });
      if (next) return { instead: blueprintFor(task, settings, next) };
      const { unit, lift, held } = problem;
      const system: GridSystem = {
        ...{
          layout,
          unit,
          lift,
          held,
          room: problem.room(),
          nullSpace,
          weigh: weigh?.(),
          conditioning,
          method: create(),
        },
        seed,
        hold(revised) {
          const { lift, held } = revised;
          Object.assign(system, { lift, held, conditioning: withFluxes(revised, conditioning) });
          seed?.hold(held);
        },
      };
      return system;
    },
    fallback:
      route.wide || route.algebraic !== leanest.algebraic ? () => blueprintFor(task, settings, leanest) : undefined,
    reference: () => automatic('f64'),
    exact: {
      residual: (rhs, solution) => exactResidual(problem, rhs, solution),
      roundedSources: () => fluxMagnitudes(problem),
      trusted: () => automatic(precision),
    },
    sample(name, field) {
      const values = sampleOutside(problem, name, field);
      return name === 'initial' && typeof values !== 'number' ? withGhosts(problem, values) : values;
    },
    takesRawArrays: !problem.cuts,
    gauge: lazy(() => gridGauge(description)),
    describeIndex: (index) => describePoint(problem.grid, index),
    revise(changes) {
      const next = reviseProblem(description, changes);
      const general = material || givesMaterial(changes as ProblemChanges);
      if (hasBuffers(next) || !hasSameOperator(description, next))
        return gridBlueprint(next, settings, general, !route.wide);
      const revised = problem.withValues(next);
      return {
        ...blueprintFor({ description: next, problem: revised, material }, settings, route),
        refit: (system) => (system as GridSystem).hold(revised),
      };
    },
  };
}

type Built = GridOperator & Pick<System, 'layout' | 'nullSpace'> & { weigh?(): System['weigh'] };

export function constantOperator(
  scope: Scope,
  problem: Discretisation,
  precision: Precision,
  material: boolean,
): Built {
  const { size, pitch, dimensions } = problem.grid;
  const box = problem.box!;
  const unit = !material && box.conductance.slice(0, dimensions).every((c) => c === 1);
  const grid: BoxGrid = { ...box, size, gap: [1, 1, 1], unit };
  return {
    layout: { size, pitch, margin: [1, 1, dimensions - 2] },
    operator: createConstantOperator(scope, grid, precision),
    singular: false,
    createHierarchy: (scope, ...use) => createGeometricHierarchy(scope, grid, precision, ...use),
  };
}

export function variableOperator(scope: Scope, problem: Discretisation, precision: Precision): Built {
  const { size, pitch } = problem.grid;
  const operator = createVariableOperator(scope, problem, precision);
  const { nullSpace, vectors } = operator;
  const { ties } = problem.stencil();
  return {
    layout: { size, pitch, margin: [0, 0, 0], rowScale: vectors.rowScale },
    nullSpace,
    weigh: () => prepareWeights(scope, problem, precision),
    operator: ties ? tieBodies(operator, ties) : operator,
    singular: nullSpace.singular,
    createHierarchy: (scope, settings) => createBlackBoxHierarchy({ ...operator, scope }, problem, settings),
  };
}
