import { bytesPerValue } from '../backend/backend.js';
import { checkCapacity } from '../backend/capacity.js';
import { backendFor, uncheckedBackendFor, type Context } from '../backend/context.js';
import { checkOptions, isArrayLike, show } from '../base/checks.js';
import { disposable } from '../base/disposable.js';
import { GridsolveError, invalidInput, unsupported } from '../base/errors.js';
import { Lifetime } from '../base/lifetime.js';
import { checkPrecision, type Precision } from '../base/precision.js';
import { hasBuffers, hasSameOperator } from '../discretisation/description.js';
import { describeProblem, gridOf, reviseProblem } from '../discretisation/discretise.js';
import { sampleOutside } from '../discretisation/field.js';
import type { Field } from '../discretisation/types.js';
import { largestHierarchyBuffer } from '../grid/black-box-multigrid/hierarchy.js';
import { createJob } from '../solver/job.js';
import { quantitiesBy } from '../solver/quantities.js';
import { Queue } from '../solver/queue.js';
import type { SolveOptions, SolveResult, Surface } from '../solver/types.js';
import { checkTerm, Equation } from './equation.js';
import { Jacobian } from './jacobian.js';
import { solve } from './solve.js';
import type { NonlinearOptions, NonlinearProblem, NonlinearSolver } from './types.js';

/**
 * Prepares to solve −∇·(k∇u) + c·u + value(u) = f on a grid, by Newton's method with a line search.
 *
 * @example
 * const nonlinear = { value: (u) => u ** 3, derivative: (u) => 3 * u ** 2 };
 * const solver = await createNonlinearSolver(context, { grid: { size: [257, 257] }, nonlinear });
 * const { solution, converged } = await solver.solve(100);
 */
export async function createNonlinearSolver(
  context: Context,
  problem: NonlinearProblem,
  options: NonlinearOptions = {},
): Promise<NonlinearSolver> {
  const choice = ['method', 'preconditioner'].find((key) => key in Object(options));
  if (choice) throw invalidInput(`A nonlinear solver chooses its own ${choice}. Its one option is 'precision'.`);
  checkOptions('options', options, ['precision']);
  const precision = checkPrecision(options.precision);
  const backend = uncheckedBackendFor(context, precision);
  const { nonlinear, ...linear } = checkObject('problem', problem);
  const term = checkTerm(nonlinear);
  const { size, dimensions, points } = gridOf(linear);
  checkCapacity(backend, size.slice(0, dimensions), (size) => {
    const grid = gridOf({ ...linear, grid: { ...linear.grid, size } });
    return Math.max(grid.length * bytesPerValue(precision), largestHierarchyBuffer(grid, precision));
  });
  const prepare = (equation: Equation) =>
    Jacobian.create((working: Precision) => backendFor(context, working), precision, equation);
  let equation = new Equation(describeProblem(linear), term);
  let jacobian = await prepare(equation);
  const lifetime = new Lifetime(backend.lifetime);
  const queue = new Queue(lifetime);
  const blueprint = { sample: (name: string, field: unknown) => sampleOutside(equation.problem, name, field) };
  const taker = { backend, precision, working: precision, points, rhsPoints: points, blueprint };

  return disposable({
    async solve(rhs: unknown, options?: SolveOptions) {
      lifetime.check();
      // The guess is read after a wait, so it is copied as that of a deferred job is.
      const job = createJob(taker, rhs, options, true);
      const run = (attempt: Lifetime) => solve({ backend, precision, equation, jacobian }, job, attempt);
      return (await queue.run(run, job.signal)) as SolveResult;
    },

    encode() {
      lifetime.check();
      throw unsupported(
        'A nonlinear solve cannot be encoded, since each Newton step calls value and derivative on the host. ' +
          'Use solve, with output for a GPUBuffer.',
      );
    },

    async update(changes) {
      lifetime.check();
      const { nonlinear, ...linear } = checkObject('changes', changes);
      const term = 'nonlinear' in changes ? checkTerm(nonlinear) : undefined;
      return queue.run(async () => {
        const description = reviseProblem(equation.description, linear);
        const fits = !hasBuffers(description) && hasSameOperator(equation.description, description);
        const known = fits ? equation.problem.withValues(description) : undefined;
        const revised = new Equation(description, term ?? equation.term, known);
        if (!fits) {
          const next = await prepare(revised);
          (lifetime.ended ? next : jacobian).release();
          jacobian = next;
        }
        equation = revised;
      });
    },

    ...quantitiesBy<Surface, Field>((task) => queue.run(() => task(taker, equation.gauge))),

    destroy() {
      lifetime.end(new GridsolveError('destroyed', 'The solver was destroyed. Create a new one.'));
      jacobian.release();
    },
  } satisfies Omit<NonlinearSolver, typeof Symbol.dispose>);
}

/** The keys are left to the checks of a linear problem. */
function checkObject<T>(name: string, value: T): T {
  if (typeof value === 'object' && value !== null && !isArrayLike(value)) return value;
  throw invalidInput(`${name} must be an object, but is ${show(value)}.`);
}
