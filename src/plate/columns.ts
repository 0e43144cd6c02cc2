// A column bears on the deflection interpolated bilinearly at its position, as a point load is shared.
import { checkNumber, checkOptions, show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import type { Grid } from '../discretisation/discretisation.js';
import { NORTH_EAST, type Body } from './body.js';
import type { Support } from './types.js';

/** The linear form Σ weights[n]·w[points[n]], over dense indices. */
export interface Form {
  points: number[];
  weights: number[];
}

/** Its form leaves out the held points, and so may be empty. */
export interface Column extends Form {
  /** In the units of K. Infinity if it is rigid. */
  stiffness: number;
  /** The form with the held points. */
  whole: Form;
  /** The cell that it stands under, and its position in steps along each axis. */
  cell: number;
  place: number[];
}

/** A column within this many steps of a grid line is on it, which covers the rounding of its position. */
const ON_LINE = 1e-9;
/** A spring this many times as stiff as a point of the plate differs from a rigid column by rounding only. */
const AS_RIGID = 2 ** 50;
const MOST_COLUMNS = 4096;

export const valueOf = ({ points, weights }: Form, values: ArrayLike<number>) =>
  points.reduce((sum, at, n) => sum + weights[n] * values[at], 0);

function placeAlong({ origin, spacing }: Grid, axis: number, position: number): number {
  const steps = (position - origin[axis]) / spacing[axis];
  const slack = ON_LINE + (2 ** -50 * Math.abs(position)) / spacing[axis];
  return Math.abs(steps - Math.round(steps)) <= slack ? Math.round(steps) : steps;
}

export function checkSupports(grid: Grid, supports: readonly Support[]): Support[] {
  if (!Array.isArray(supports) || supports.length > MOST_COLUMNS) {
    const expected = `an array of up to ${MOST_COLUMNS} { x, y, stiffness? }`;
    throw invalidInput(`supports must be ${expected}, but is ${show(supports)}. For more, use pinned or foundation.`);
  }
  return Array.from(supports, (support: Support, n) => {
    const name = `supports[${n}]`;
    checkOptions(name, support, ['x', 'y', 'stiffness']);
    const [x, y] = (['x', 'y'] as const).map((key, axis) => {
      const position = checkNumber(`${name}.${key}`, support[key]);
      const place = placeAlong(grid, axis, position);
      if (place >= 0 && place <= grid.size[axis] - 1) return position;
      const [min, max] = grid.domain[axis];
      throw invalidInput(
        `${name}.${key} is ${position}, so this column is off the plate. It must lie from ${min} to ${max}.`,
      );
    });
    const { stiffness = Infinity } = support;
    if (stiffness !== Infinity) checkNumber(`${name}.stiffness`, stiffness, 'a number above 0', (k) => k > 0);
    return { x, y, stiffness };
  });
}

/** The cells that a place along one axis is in or borders on. */
const cellsAt = (place: number) => [Math.floor(place), Math.ceil(place) - 1].filter((index) => index >= 0);

export function columnsOf(plate: { supports: Support[]; unit: number; body(): Body }): Column[] {
  const { grid, around, held } = plate.body();
  const [nx] = grid.size;
  return plate.supports.map(({ x, y, stiffness = Infinity }, n) => {
    const place = [placeAlong(grid, 0, x), placeAlong(grid, 1, y)];
    const cell = cellsAt(place[1])
      .flatMap((j) => cellsAt(place[0]).map((i) => i + nx * j))
      .find((at) => around[at] & NORTH_EAST);
    if (cell === undefined) {
      throw invalidInput(`supports[${n}] at (${x}, ${y}) is in a hole of the cutout. Move this column onto the plate.`);
    }
    const weightAt = (at: number) =>
      (1 - Math.abs(place[0] - (at % nx))) * (1 - Math.abs(place[1] - Math.floor(at / nx)));
    const formOf = (points: number[]) => ({ points, weights: points.map(weightAt) });
    const whole = formOf([cell, cell + 1, cell + nx, cell + nx + 1].filter((at) => weightAt(at) > 0));
    const relative = stiffness / plate.unit / grid.spacing[0] / grid.spacing[1];
    const form = formOf(whole.points.filter((at) => !held[at]));
    return { ...form, whole, stiffness: relative < AS_RIGID ? relative : Infinity, cell, place };
  });
}
