// A grid problem whose boundary values may depend on the time.
import { isGpuBuffer } from '../backend/backend.js';
import { lazy } from '../base/lazy.js';
import { checkBoundary, sampleSide, type SideCondition } from '../discretisation/boundary.js';
import { hasBuffers } from '../discretisation/description.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import { describeProblem, discretise, reviseProblem, type Description } from '../discretisation/discretise.js';
import { tabulate } from '../discretisation/field.js';
import { sampleShape } from '../discretisation/shapes/describe.js';
import type { PoissonProblem, Shape } from '../discretisation/types.js';
import { constantOperator, gridBlueprint, variableOperator } from '../grid/blueprint.js';
import { checkPoissonOptions } from '../grid/options.js';
import { liveMedium, servesBoth, standInFor, withoutValues } from './live-medium.js';
import { complianceOf } from './massless.js';
import type { Medium, Term } from './medium.js';
import { atTime, blend, mayReadTime, rememberLatest, type TimedFunction } from './timed.js';

/** The functions of time, which the Description has at one moment only. */
interface Functions {
  sides: (SideCondition<unknown> | undefined)[];
  fixed?: TimedFunction;
  shapes?: (TimedFunction | undefined)[];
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
  const { boundary, fixed, shapes } = given;
  const sides = isKeyed(boundary) && { boundary: 'type' in boundary ? still(boundary) : mapValues(boundary, still) };
  const bodies = Array.isArray(shapes) && {
    shapes: shapes.map((shape) => (isKeyed(shape) ? { ...shape, condition: still(shape.condition) } : shape)),
  };
  return { ...given, ...sides, ...bodies, ...(isKeyed(fixed) && { fixed: still(fixed) }) };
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
  if ('shapes' in given) {
    functions.shapes = (given.shapes as { condition: Keyed }[] | undefined)?.map(({ condition: { value } }) =>
      mayReadTime(value) ? value : undefined,
    );
  }
  return functions;
}

export function gridMedium(problem: unknown): Medium {
  const description = describeProblem(freeze(problem as PoissonProblem, 0));
  return mediumOf(description, functionsOf(description, problem as Keyed));
}

function mediumOf(given: Description, functions: Functions, known?: Discretisation): Medium {
  const description = standInFor(given);
  const problem = known ?? discretise(description);
  const { grid, sides, fixed, shapes } = description;
  const valuesAt = rememberLatest((time) => ({
    sides: sides.map(({ value }, index) => {
      const side = functions.sides[index];
      return side
        ? sampleSide(grid, { ...side, alpha: 0, value: atTime(side.value as TimedFunction, time) }).value
        : value;
    }),
    fixed: functions.fixed ? tabulate(grid, 'fixed.value', atTime(functions.fixed, time), fixed!.where) : fixed?.value,
    shapes: shapes?.values.map((values, shape) => {
      const value = functions.shapes?.[shape];
      if (!value) return values;
      const condition = { type: shapes.cuts.bodies[shape].type, value: atTime(value, time) };
      return sampleShape(grid, shapes.cuts, shape, condition as Shape['condition']);
    }),
  }));
  const varying = [
    ...functions.sides.map((side) => side && `${side.name}.value`),
    functions.fixed && 'fixed.value',
    ...(functions.shapes ?? []).map((value, shape) => value && `shapes[${shape}].condition.value`),
  ].find(Boolean);
  const medium: Medium = {
    grid,
    unit: problem.unit,
    description,
    build: (scope, precision) =>
      problem.constantStencil
        ? constantOperator(scope, problem, precision, false)
        : { ...variableOperator(scope, problem, precision), weights: problem.stencil().weights },
    compliance: lazy(() => complianceOf(problem)),
    shifted: (extraReaction, precision) =>
      gridBlueprint({ ...withoutValues(given), extraReaction }, checkPoissonOptions({ precision }), true),
    varying,
    boundary(terms, timeAt) {
      if (!varying) return problem;
      const moments = terms.map(({ at }) => valuesAt(timeAt(at)));
      const weightOn = ({ weight, axis }: Term, side: number) =>
        axis === undefined || axis === side >> 1 ? weight : 0;
      const ofShape = (shape: number, key: 'value' | 'inside') =>
        blend(terms.map(({ weight }, n) => [weight, moments[n].shapes![shape][key]]));
      return problem.withValues({
        shapes: shapes && {
          values: shapes.values.map((_, n) => ({ value: ofShape(n, 'value'), inside: ofShape(n, 'inside') })),
        },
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
