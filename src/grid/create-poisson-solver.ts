import { bytesPerValue, padToFour, type Scope } from '../backend/backend.js';
import { checkCapacity } from '../backend/capacity.js';
import { uncheckedBackendFor, type Context } from '../backend/context.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import { describeProblem, discretise, gridOf, reviseProblem, type Description } from '../discretisation/discretise.js';
import { describePoint, sampleField } from '../discretisation/field.js';
import type { PoissonProblem, ProblemChanges } from '../discretisation/types.js';
import { createSolver } from '../solver/create-solver.js';
import type { Blueprint, System } from '../solver/system.js';
import type { Solver } from '../solver/types.js';
import { chooseMethod, createGridMethod, type Choice } from './choose-method.js';
import { createBlackBoxHierarchy } from './black-box-multigrid/hierarchy.js';
import { createVariableOperator } from './variable-stencil/operator.js';
import { checkPoissonOptions, type PoissonOptions, type PoissonSettings } from './options.js';
import type { BoxGrid } from './constant-stencil/box-grid.js';
import { createGeometricHierarchy } from './geometric-multigrid/hierarchy.js';
import { createConstantOperator } from './constant-stencil/operator.js';

/**
 * Prepares to solve −∇·(k∇u) + c·u = f on a grid: it compiles and allocates once, for any number of solves.
 *
 * @example
 * const solver = await createPoissonSolver(context, { grid: { size: [1025, 1025] } });
 * const { solution, converged } = await solver.solve((x, y) => Math.sin(3 * x) * y);
 */
export async function createPoissonSolver(
  context: Context,
  problem: PoissonProblem,
  options?: PoissonOptions,
): Promise<Solver> {
  const settings = checkPoissonOptions(options);
  const backend = uncheckedBackendFor(context, settings.precision);
  const { size, dimensions } = gridOf(problem);
  checkCapacity(backend, size.slice(0, dimensions), ([nx, ...rest]) =>
    rest.reduce((bytes, n) => bytes * n, padToFour(nx) * bytesPerValue(settings.precision)),
  );
  return createSolver(context, gridBlueprint(describeProblem(problem), settings, problem.reaction !== undefined));
}

/** `reacts` says that a reaction was given, even one of 0: the kernels must then serve any other value too. */
function gridBlueprint(description: Description, settings: PoissonSettings, reacts: boolean): Blueprint {
  const problem = discretise(description);
  const choice = chooseMethod(problem, settings);
  return {
    precision: settings.precision,
    build: (scope) =>
      problem.constantStencil ? buildConstant(scope, problem, choice, reacts) : buildVariable(scope, problem, choice),
    sample: (name, field) => sampleField(problem.grid, name, field),
    describeIndex: (index) => describePoint(problem.grid, index),
    revise: (changes) =>
      gridBlueprint(
        reviseProblem(description, changes),
        settings,
        reacts || (changes as ProblemChanges).reaction !== undefined,
      ),
  };
}

async function buildConstant(scope: Scope, problem: Discretisation, choice: Choice, reacts: boolean): Promise<System> {
  const {
    grid: { size, pitch, dimensions },
    unit,
    lift,
    held,
  } = problem;
  const box = problem.box!;
  const isUnit = !reacts && box.conductance.slice(0, dimensions).every((c) => c === 1);
  const grid: BoxGrid = { ...box, size, gap: [1, 1, 1], unit: isUnit };
  const method = await createGridMethod(
    scope,
    problem,
    {
      operator: createConstantOperator(scope, grid, choice.precision),
      singular: false,
      createHierarchy: (...use) => createGeometricHierarchy(scope, grid, choice.precision, ...use),
    },
    choice,
  );
  return { layout: { size, pitch, margin: [1, 1, dimensions - 2] }, unit, lift, held, method };
}

async function buildVariable(scope: Scope, problem: Discretisation, choice: Choice): Promise<System> {
  const {
    grid: { size, pitch },
    unit,
    lift,
    held,
  } = problem;
  const operator = createVariableOperator(scope, problem, choice.precision);
  const {
    nullSpace,
    vectors: { rowScale },
  } = operator;
  const method = await createGridMethod(
    scope,
    problem,
    {
      operator,
      singular: nullSpace.singular,
      createHierarchy: (settings) => createBlackBoxHierarchy(operator, problem, settings),
    },
    choice,
  );
  return { layout: { size, pitch, margin: [0, 0, 0], rowScale }, unit, lift, held, nullSpace, method };
}
