// A checked problem that shares no array with the caller.
import { isGpuBuffer } from '../backend/backend.js';
import { checkOptions, isArrayLike } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import { sampleSide, sidesOf, type SideCondition } from './boundary.js';
import type { Grid } from './discretisation.js';
import {
  checkField,
  copyField,
  describePoint,
  sampleMask,
  tabulate,
  tabulateUnchecked,
  type Samples,
} from './field.js';
import { resolveGrid } from './grid.js';
import { describeShapes, type Shapes } from './shapes/describe.js';
import type { Field, GridOptions, PoissonProblem, ProblemChanges } from './types.js';

/** Its arrays are in the caller's layout. */
export interface Description {
  grid: Grid;
  sides: SideCondition[];
  coefficient: Samples;
  reaction: Samples;
  /** Added to the reaction, and kept by `update`: a time step's σ·capacity, or a Newton step's derivative. */
  extraReaction?: Samples;
  fixed?: { where: Uint8Array; value: Samples };
  solid?: Uint8Array;
  shapes?: Shapes;
  /** For a window of a larger grid: the most points along an axis of that one. */
  longest?: number;
  /** The fields that are in the caller's GPU buffers. The members above then hold their defaults, or an empty mask. */
  buffers: Partial<Record<'coefficient' | 'reaction' | 'solid' | 'where' | 'value', GPUBuffer>>;
  /** In place of the unit that the materials suggest: a power of two. */
  unit?: number;
  /** The grid and the fields that depend on position, to be sampled again if a change of boundary moves the points. */
  source: Omit<PoissonProblem, 'boundary' | 'shapes'>;
}

/** The key under which `reviseProblem` takes a new `extraReaction`. No caller of the library can spell it. */
export const EXTRA_REACTION = Symbol();

const CHANGEABLE = ['boundary', 'coefficient', 'reaction', 'fixed', 'solid', 'shapes'];

function gridWith(options: GridOptions, boundary: unknown): Grid {
  const sides = sidesOf(options, boundary);
  const has = (...types: string[]) =>
    [0, 1, 2].map((axis) => sides.some((side) => side.axis === axis && types.includes(side.type)));
  return resolveGrid(options, has('periodic') as Grid['periodic'], has('neumann', 'robin'));
}

/** Checks the problem's keys, its grid and the kinds of its sides, and samples nothing. */
export function gridOf(problem: PoissonProblem): Grid {
  checkOptions('problem', problem, ['grid', ...CHANGEABLE]);
  return gridWith(problem.grid, problem.boundary);
}

export function describeProblem(problem: PoissonProblem, extraReaction?: Samples, longest?: number): Description {
  const grid = gridOf(problem);
  const { size, spacing, domain, centering, dimensions } = grid;
  const extent = problem.grid.spacing === undefined ? { domain } : { spacing: spacing.slice(0, dimensions) };
  const source = {
    grid: { size: size.slice(0, dimensions), centering, coordinates: problem.grid.coordinates, ...extent },
  };
  const { boundary, coefficient, reaction, fixed, solid, shapes } = problem;
  const blank = { grid, sides: [], coefficient: 1, reaction: 0, extraReaction, longest, buffers: {}, source };
  return reviseProblem(blank, { boundary, coefficient, reaction, fixed, solid, shapes });
}

/** A new description with `changes`; a key given as undefined returns to its default. */
export function reviseProblem(description: Description, changes: unknown): Description {
  if ((changes as PoissonProblem | undefined)?.grid) {
    throw invalidInput('update cannot change the grid. Create a new solver for a new grid.');
  }
  checkOptions('changes', changes, CHANGEABLE);
  let given = changes as ProblemChanges;
  const { [EXTRA_REACTION]: extraReaction = description.extraReaction } = changes as { [EXTRA_REACTION]?: Samples };
  const next = {
    ...description,
    extraReaction,
    buffers: { ...description.buffers },
    source: { ...description.source },
  };
  const { source } = next;
  if ('boundary' in given) {
    const grid = (next.grid = gridWith(source.grid, given.boundary));
    next.sides = sidesOf(source.grid, given.boundary).map((side) => sampleSide(grid, side));
    if (grid.spacing.some((h, axis) => h !== description.grid.spacing[axis])) given = { ...source, ...given };
  }
  const { grid } = next;
  const keep = (field: Field | GPUBuffer | undefined, samples: Field | undefined) =>
    typeof field === 'function' || isGpuBuffer(field) ? field : samples;
  /** Notes a field that is a buffer, and gives what stands in for it. */
  function onHost(name: keyof Description['buffers'], field: unknown, standIn?: number): unknown {
    next.buffers[name] = isGpuBuffer(field) ? field : undefined;
    return next.buffers[name] ? standIn : field;
  }
  for (const name of ['coefficient', 'reaction'] as const) {
    if (!(name in given)) continue;
    next[name] = sampleMaterial(grid, name, onHost(name, given[name]));
    source[name] = keep(given[name], next[name]);
  }
  if ('solid' in given) {
    const solid = onHost('solid', given.solid, 0);
    next.solid = solid === undefined ? undefined : sampleMask(grid, 'solid', solid);
    source.solid = keep(given.solid, next.solid);
  }
  // The cuts depend on which axes are periodic.
  const rejoined = `${grid.periodic}` !== `${description.grid.periodic}`;
  if ('shapes' in given || rejoined) {
    const { shapes = [] } = { shapes: description.shapes?.source, ...given };
    next.shapes = describeShapes(grid, shapes, description.shapes, rejoined, description.longest);
  }
  if ('fixed' in given) next.fixed = source.fixed = next.buffers.where = next.buffers.value = undefined;
  if (given.fixed !== undefined) {
    checkOptions('fixed', given.fixed, ['where', 'value']);
    const { where: outline = description.source.fixed?.where, value = 0 } = given.fixed;
    const kept = given.fixed.where === undefined && `${grid.spacing}` === `${description.grid.spacing}`;
    const mask = onHost('where', outline, 0);
    const where = (kept && description.fixed?.where) || sampleMask(grid, 'fixed.where', mask);
    const field = checkField(grid, 'fixed.value', onHost('value', value, 0));
    const sample = () =>
      next.buffers.where ? tabulateUnchecked(grid, field) : tabulate(grid, 'fixed.value', field, where);
    next.fixed = { where, value: typeof field === 'number' ? field : sample() };
    source.fixed = {
      where: keep(outline, where)!,
      value: keep(value, isArrayLike(field) ? copyUnchecked(field) : field),
    };
  }
  return next;
}

/** Whether a mask or a material is in a buffer. */
export const changesOperator = ({ buffers }: Description) =>
  !!(buffers.coefficient ?? buffers.reaction ?? buffers.solid ?? buffers.where);

export const hasBuffers = (description: Description) =>
  changesOperator(description) || !!description.buffers.value || description.sides.some(({ buffer }) => buffer);

function isSame(a?: number | ArrayLike<number>, b?: number | ArrayLike<number>): boolean {
  if (a === b || typeof a !== 'object' || typeof b !== 'object') return a === b;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** Whether a revision differs in nothing but the values on the sides and at the fixed points. */
export const hasSameOperator = (a: Description, b: Description) =>
  a.sides.every(({ type, alpha }, n) => type === b.sides[n].type && isSame(alpha, b.sides[n].alpha)) &&
  (['coefficient', 'reaction', 'extraReaction', 'solid'] as const).every((name) => isSame(a[name], b[name])) &&
  isSame(a.fixed?.where, b.fixed?.where) &&
  a.shapes?.cuts === b.shapes?.cuts &&
  !a.shapes?.values.some(({ alpha }, n) => !isSame(alpha, b.shapes!.values[n].alpha));

/** Values outside a mask may be anything, even what no typed array takes. */
const copyUnchecked = (values: ArrayLike<number>): ArrayLike<number> =>
  ArrayBuffer.isView(values) ? new Float64Array(values) : Array.from(values);

function sampleMaterial(grid: Grid, name: 'coefficient' | 'reaction', field: unknown): Samples {
  const positive = name === 'coefficient';
  const samples = copyField(grid, name, field === undefined ? Number(positive) : field);
  const values = typeof samples === 'number' ? Float64Array.of(samples) : samples;
  const least = positive ? Number.MIN_VALUE : 0;
  for (let index = 0; index < values.length; index++) {
    if (values[index] >= least) continue;
    const place = values === samples ? ` at ${describePoint(grid, index)}` : '';
    const rule = positive ? 'above 0; use solid for points that carry no flux' : 'at least 0';
    throw invalidInput(`${name} is ${values[index]}${place}. It must be ${rule}.`);
  }
  return samples;
}
