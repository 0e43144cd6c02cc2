// A grid problem whose boundary values may depend on the time.
import { isGpuBuffer } from '../backend/backend.js';
import { checkBoundary, sampleSide, type SideCondition } from '../discretisation/boundary.js';
import { hasBuffers } from '../discretisation/description.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import { describeProblem, discretise, reviseProblem, type Description } from '../discretisation/discretise.js';
import { tabulate } from '../discretisation/field.js';
import type { PoissonProblem } from '../discretisation/types.js';
import { constantOperator, gridBlueprint, variableOperator } from '../grid/blueprint.js';
import { checkPoissonOptions } from '../grid/options.js';
import { liveMedium, servesBoth, standInFor, withoutValues } from './live-medium.js';
import type { Medium, Term } from './medium.js';
import { atTime, blend, mayReadTime, rememberLatest, type TimedFunction } from './timed.js';

/** The functions of time, which the Description has at one moment only. */
interface Functions {
  sides: (SideCondition<unknown> | undefined)[];
  fixed?: TimedFunction;
}

type Keyed = Record<string, unknown>;

const isKeyed = (value: unknown): value is Keyed =>
  typeof value === 'object' && value !== null && !('length' in value) && !isGpuBuffer(value);

/** A copy of a problem or of changes, with its functions of time taken at one moment. It checks nothing. */
function freeze<T>(given: T, time: number): T {
  if (!isKeyed(given)) return given;
  const mapValues = (keyed: Keyed, map: (value: unknown) => unknown) =>
    Object.fromEntries(Object.entries(keyed).map(([key, value]) => [key, map(value)]));
  const still = (part: unknown) =>
    isKeyed(part) && mayReadTime(part.value) ? { ...part, value: atTime(part.value, time) } : part;
  const { boundary, fixed } = given;
  const sides = isKeyed(boundary) && { boundary: 'type' in boundary ? still(boundary) : mapValues(boundary, still) };
  return { ...given, ...sides, ...(isKeyed(fixed) && { fixed: still(fixed) }) };
}

function functionsOf({ grid }: Description, given: Keyed, before: Functions = { sides: [] }): Functions {
  const functions = { ...before };
  if ('boundary' in given) {
    functions.sides = checkBoundary(grid.dimensions, given.boundary).map((side) =>
      mayReadTime(side.value) ? side : undefined,
    );
  }
  const value = (given.fixed as Keyed | undefined)?.value;
  if ('fixed' in given) functions.fixed = mayReadTime(value) ? value : undefined;
  return functions;
}

export function gridMedium(problem: unknown): Medium {
  const description = describeProblem(freeze(problem as PoissonProblem, 0));
  return mediumOf(description, functionsOf(description, problem as Keyed));
}

function mediumOf(given: Description, functions: Functions, known?: Discretisation): Medium {
  const description = standInFor(given);
  const problem = known ?? discretise(description);
  const { grid, sides, fixed } = description;
  const valuesAt = rememberLatest((time) => ({
    sides: sides.map(({ value }, index) => {
      const side = functions.sides[index];
      return side
        ? sampleSide(grid, { ...side, alpha: 0, value: atTime(side.value as TimedFunction, time) }).value
        : value;
    }),
    fixed: functions.fixed ? tabulate(grid, 'fixed.value', atTime(functions.fixed, time), fixed!.where) : fixed?.value,
  }));
  const varyingSide = functions.sides.find(Boolean);
  const varying = varyingSide ? `${varyingSide.name}.value` : functions.fixed && 'fixed.value';
  const medium: Medium = {
    grid,
    unit: problem.unit,
    description,
    build: (scope, precision) =>
      problem.constantStencil
        ? constantOperator(scope, problem, precision, false)
        : variableOperator(scope, problem, precision),
    shifted: (extraReaction, precision) =>
      gridBlueprint({ ...withoutValues(given), extraReaction }, checkPoissonOptions({ precision }), true),
    varying,
    boundary(terms, timeAt) {
      if (!varying) return problem;
      const moments = terms.map(({ at }) => valuesAt(timeAt(at)));
      const weightOn = ({ weight, axis }: Term, side: number) =>
        axis === undefined || axis === side >> 1 ? weight : 0;
      return problem.withValues({
        sides: sides.map((_, side) => ({
          value: blend(terms.map((term, n) => [weightOn(term, side), moments[n].sides[side]])),
        })),
        fixed: fixed && { value: blend(terms.map(({ weight }, n) => [weight, moments[n].fixed!])) },
      });
    },
    room: problem.room,
    revise(changes, time) {
      const next = reviseProblem(given, freeze(changes, time));
      const valuesAlone = servesBoth(given, next);
      const revised = valuesAlone ? problem.withValues(standInFor(next)) : undefined;
      return { medium: mediumOf(next, functionsOf(next, changes as Keyed, functions), revised), valuesAlone };
    },
  };
  return hasBuffers(given) ? liveMedium(medium, given) : medium;
}
