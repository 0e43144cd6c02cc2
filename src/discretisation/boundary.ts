import { isGpuBuffer } from '../backend/backend.js';
import { checkChoice, checkNumber, checkOptions, isArrayLike } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import type { Triple } from '../base/arrays.js';
import type { Grid } from './discretisation.js';
import { checkField, checkSample, describePoint, type Samples } from './field.js';
import { coordinate, dimensionsOf, indexAt } from './grid.js';
import type { Condition, GridOptions, Side } from './types.js';

export const SIDE_NAMES: Side[] = ['xMin', 'xMax', 'yMin', 'yMax', 'zMin', 'zMax'];

const KEYS = {
  dirichlet: ['type', 'value'],
  neumann: ['type', 'value'],
  robin: ['type', 'alpha', 'value'],
  periodic: ['type'],
  open: ['type'],
  floating: ['type', 'flux'],
};

const TYPES = {
  side: ['dirichlet', 'neumann', 'robin', 'periodic', 'open'],
  shape: ['dirichlet', 'neumann', 'robin', 'floating'],
} as const;

/** What holds on one side. Lists of them are in the order of SIDE_NAMES. */
export interface SideCondition<Value = Samples> {
  /** As the caller spells it. */
  name: string;
  axis: number;
  /** 0 for the lower side, 1 for the upper. */
  end: number;
  type: Condition['type'];
  /** 0 unless the side is Robin. */
  alpha: Value;
  /** Once sampled, by `faceIndex`, as is `alpha`. */
  value: Value;
  /** Once sampled: the caller's buffer, for which `value` is 0. */
  buffer?: GPUBuffer;
}

/** Checks all but the values. */
export function checkBoundary(dimensions: number, boundary: unknown = {}): SideCondition<unknown>[] {
  const named = boundary as Record<string, unknown>;
  const shared = ['type', 'value', 'alpha'].some((key) => named?.[key] !== undefined);
  const names = SIDE_NAMES.slice(0, 2 * dimensions);
  const mixed = shared && [...SIDE_NAMES, 'default'].find((side) => named[side] !== undefined);
  if (mixed) throw invalidInput(`boundary has both one condition for all sides and ${mixed}. Name each side instead.`);
  if (!shared) {
    checkOptions('boundary', boundary, ['type', ...SIDE_NAMES, 'default']);
    const extra = SIDE_NAMES.slice(names.length).find((side) => named[side] !== undefined);
    if (extra) throw invalidInput(`A ${dimensions}D grid has no side ${extra}. Its sides are ${names.join(', ')}.`);
  }
  const rest = shared ? checkCondition('boundary', boundary) : checkCondition('boundary.default', named.default);
  const sides = names.map((side, at) => ({
    axis: at >> 1,
    end: at & 1,
    ...(named[side] === undefined ? rest : checkCondition(`boundary.${side}`, named[side])),
  }));
  const closed = sides.findIndex(({ type }) => type !== 'open');
  if (closed >= 0 && sides.some(({ type }) => type === 'open')) {
    throw invalidInput(`boundary.${names[closed]} is not open, but another side is. Make all sides open, or none.`);
  }
  const lone = sides.findIndex(({ type }, at) => type === 'periodic' && sides[at ^ 1].type !== type);
  if (lone < 0) return sides;
  throw invalidInput(`boundary.${names[lone]} is periodic, but ${names[lone ^ 1]} is not. Make both sides periodic.`);
}

/** The sides of a grid. One that is a cylindrical grid's axis has no area, so no flux. */
export function sidesOf(options: GridOptions, boundary: unknown): SideCondition<unknown>[] {
  const sides = checkBoundary(dimensionsOf(options), boundary);
  const [first] = sides;
  const onAxis = options.coordinates === 'cylindrical' && !options.domain?.[0]?.[0];
  if (!onAxis || first.type === 'periodic' || first.type === 'open') return sides;
  if (first.name === 'boundary.xMin' && first.type !== 'neumann') {
    throw invalidInput(
      `boundary.xMin is the axis, r = 0, on which no '${first.type}' condition can hold. Leave it out.`,
    );
  }
  return sides.with(0, { ...first, type: 'neumann', alpha: 0, value: 0 });
}

export function checkCondition<On extends keyof typeof TYPES = 'side'>(
  name: string,
  condition: unknown = { type: 'dirichlet' },
  on = 'side' as On,
) {
  checkOptions(name, condition, on === 'side' ? KEYS.robin : [...KEYS.robin, 'flux']);
  const { type: given, alpha, value = 0 } = condition as Record<string, unknown>;
  const type = checkChoice<(typeof TYPES)[On][number]>(`${name}.type`, given, TYPES[on]);
  const extra = Object.entries(condition as object).find(
    ([key, set]) => set !== undefined && !KEYS[type].includes(key),
  );
  if (extra) throw invalidInput(`${name} is '${type}', which takes no ${extra[0]}. Leave it out, or change the type.`);
  if (type !== 'robin') return { name, type, value, alpha: 0 };
  if (typeof alpha === 'function' || isArrayLike(alpha)) return { name, type, value, alpha };
  return { name, type, value, alpha: checkNumber(`${name}.alpha`, alpha, 'a number of at least 0', (a) => a >= 0) };
}

/** A point's place among those of a side that is normal to `axis`. */
export const faceIndex = ({ size }: Grid, axis: number, point: Triple) =>
  axis === 0 ? point[1] + size[1] * point[2] : point[0] + size[0] * point[3 - axis];

/** Visits a side's own points in order. `point` is reused between calls. */
export function forEachOnSide(
  { size }: Grid,
  { axis, end }: SideCondition<unknown>,
  visit: (point: Triple) => void,
): void {
  const [fast, slow] = [0, 1, 2].filter((other) => other !== axis);
  const point: Triple = [0, 0, 0];
  point[axis] = end * (size[axis] - 1);
  for (point[slow] = 0; point[slow] < size[slow]; point[slow]++) {
    for (point[fast] = 0; point[fast] < size[fast]; point[fast]++) visit(point);
  }
}

/** Reads a side's fields at its own points only; a function is evaluated on the side itself. */
export const sampleSide = (grid: Grid, side: SideCondition<unknown>): SideCondition => ({
  ...side,
  alpha: sampleOnSide(grid, side, 'alpha'),
  ...(isGpuBuffer(side.value) ? { value: 0, buffer: side.value } : { value: sampleOnSide(grid, side, 'value') }),
});

function sampleOnSide(grid: Grid, side: SideCondition<unknown>, key: 'alpha' | 'value'): Samples {
  const name = `${side.name}.${key}`;
  const field = checkField(grid, name, side[key]);
  if (typeof field === 'number') return field;
  const value = new Float64Array(grid.points / grid.size[side.axis]);
  const along = (point: Triple, axis: number) =>
    axis === side.axis ? grid.domain[axis][side.end] : coordinate(grid, axis, point[axis]);
  forEachOnSide(grid, side, (point) => {
    const index = indexAt(grid, grid.size[0], point);
    const sample =
      typeof field === 'function' ? field(along(point, 0), along(point, 1), along(point, 2)) : field[index];
    const checked = (value[faceIndex(grid, side.axis, point)] = checkSample(grid, name, sample, index));
    if (key === 'alpha' && checked < 0) {
      throw invalidInput(`${name} is ${checked} at ${describePoint(grid, index)}. It must be at least 0.`);
    }
  });
  return value;
}
