import { checkChoice, checkNumber, checkOptions, checkWholeNumber, isArrayLike, show } from '../base/checks.js';
import { invalidInput } from '../base/errors.js';
import type { Triple } from '../base/arrays.js';
import type { Grid } from './discretisation.js';
import type { GridOptions } from './types.js';

function checkLength(name: string, list: unknown, length: number, items: string): void {
  if (isArrayLike(list) && list.length === length) return;
  throw invalidInput(`${name} must be an array of ${length} ${items}, but is ${show(list)}.`);
}

/** The number of axes in the caller's grid. */
export function dimensionsOf(options: GridOptions): Grid['dimensions'] {
  checkOptions('grid', options, ['size', 'domain', 'spacing', 'centering', 'coordinates']);
  const { size } = options;
  if (isArrayLike(size) && [1, 2, 3].includes(size.length)) return size.length as Grid['dimensions'];
  throw invalidInput(`grid.size must list the points along 1 to 3 axes, such as [65, 65], but is ${show(size)}.`);
}

/**
 * Checks the caller's grid and fills in its defaults. A node axis needs 3 points between two held ends,
 * 2 where it is `open` (a side is Neumann or Robin), and 1 where it is periodic.
 */
export function resolveGrid(
  options: GridOptions,
  periodic: Grid['periodic'] = [false, false, false],
  open: readonly boolean[] = [],
): Grid {
  const dimensions = dimensionsOf(options);
  const { domain, spacing, centering = 'node', coordinates = 'cartesian' } = options;
  const cylindrical = checkChoice('grid.coordinates', coordinates, ['cartesian', 'cylindrical']) === 'cylindrical';
  checkChoice('grid.centering', centering, ['node', 'cell']);
  if (domain !== undefined && spacing !== undefined) {
    throw invalidInput('grid has both domain and spacing. Give only one of them.');
  }
  if (domain !== undefined) checkLength('grid.domain', domain, dimensions, '[min, max] pairs, one for each axis');
  if (typeof spacing === 'object') checkLength('grid.spacing', spacing, dimensions, 'numbers, one for each axis');

  const size: Triple = [1, 1, 1];
  const steps: Triple = [1, 1, 1];
  const origin: Triple = [0, 0, 0];
  const ends: Grid['domain'] = [];
  for (let axis = 0; axis < dimensions; axis++) {
    const hasEndPoints = centering === 'node' && !periodic[axis];
    size[axis] = checkWholeNumber(`grid.size[${axis}]`, options.size[axis], hasEndPoints ? (open[axis] ? 2 : 3) : 1);
    const intervals = size[axis] - Number(hasEndPoints);
    if (spacing === undefined) {
      ends[axis] = checkInterval(`grid.domain[${axis}]`, domain ? domain[axis] : [0, 1]);
      steps[axis] = (ends[axis][1] - ends[axis][0]) / intervals;
    } else {
      const step = typeof spacing === 'object' ? spacing[axis] : spacing;
      steps[axis] = checkNumber('grid.spacing', step, 'a finite number above 0', (h) => h > 0);
      ends[axis] = [0, step * intervals];
    }
    origin[axis] = ends[axis][0] + (centering === 'cell' ? steps[axis] / 2 : 0);
  }
  if (cylindrical && (dimensions !== 2 || periodic[0])) {
    throw invalidInput(
      'A cylindrical grid has two axes: x is the radius, which cannot be periodic, and y is the axis.',
    );
  }
  if (cylindrical && ends[0][0] < 0) {
    throw invalidInput(`grid.domain[0] begins at a negative radius, ${ends[0][0]}. Begin at 0 or above.`);
  }
  const rows = size[1] * size[2];
  const pitch = 4 * Math.ceil(size[0] / 4);
  const counts = { points: size[0] * rows, pitch, length: pitch * rows };
  return { dimensions, size, spacing: steps, origin, domain: ends, centering, periodic, cylindrical, ...counts };
}

function checkInterval(name: string, interval: readonly number[]): [number, number] {
  checkLength(name, interval, 2, 'numbers, [min, max]');
  const [min, max] = [0, 1].map((end) => checkNumber(`${name}[${end}]`, interval[end]));
  if (max > min) return [min, max];
  throw invalidInput(`${name} is empty: it runs from ${min} to ${max}. Give [min, max] with min < max.`);
}

/** The position of a point along one axis. A node on the upper side lies exactly on it. */
export function coordinate({ size, spacing, domain, centering, periodic }: Grid, axis: number, index: number): number {
  if (axis >= domain.length) return 0;
  const [min, max] = domain[axis];
  if (centering === 'cell') return min + (index + 0.5) * spacing[axis];
  return index === size[axis] - 1 && !periodic[axis] ? max : min + index * spacing[axis];
}

export const positionOf = (grid: Grid, point: Triple) =>
  point.map((index, axis) => coordinate(grid, axis, index)) as Triple;

/** What multiplies areas and volumes at this x: on a cylindrical grid, the radius over the largest one. */
export const radialWeight = ({ cylindrical, domain }: Grid, x: number) => (cylindrical ? x / domain[0][1] : 1);

export const paddedIndex = ({ size, pitch }: Grid, index: number) =>
  index + Math.floor(index / size[0]) * (pitch - size[0]);

export const pointAt = ({ size: [nx, ny] }: { size: number[] }, index: number): Triple => [
  index % nx,
  Math.floor(index / nx) % ny,
  Math.floor(index / (nx * ny)),
];

/** With nx for `pitch`, the caller's index; with the grid's pitch, the padded one. */
export const indexAt = ({ size }: Grid, pitch: number, point: Triple) =>
  point[0] + pitch * (point[1] + size[1] * point[2]);

/** The index one `step` (±1) along an axis, or −1 where there is no other point. */
export function neighbour({ size, periodic }: Grid, axis: number, index: number, step: number): number {
  const n = size[axis];
  const next = index + step;
  if (next >= 0 && next < n) return next;
  return periodic[axis] && n > 1 ? (next + n) % n : -1;
}

/** The same for the caller's index of a point. */
export function neighbourIndex(grid: Grid, index: number, axis: number, step: number): number {
  const stride = axis === 0 ? 1 : axis === 1 ? grid.size[0] : grid.size[0] * grid.size[1];
  const own = Math.floor(index / stride) % grid.size[axis];
  const next = neighbour(grid, axis, own, step);
  return next < 0 ? -1 : index + (next - own) * stride;
}

/** The same for the row j + ny·k. Along x it is the row itself. */
export function neighbourRow(grid: Grid, axis: number, row: number, step: number): number {
  if (axis === 0) return row;
  const ny = grid.size[1];
  const index = axis === 1 ? row % ny : Math.floor(row / ny);
  const next = neighbour(grid, axis, index, step);
  return next < 0 ? -1 : row + (next - index) * (axis === 1 ? 1 : ny);
}
