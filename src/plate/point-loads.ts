import { checkNumber, checkOptions, show } from '../base/checks.js';
import { GridsolveError, invalidInput } from '../base/errors.js';
import { gridOf } from '../discretisation/description.js';
import type { Grid } from '../discretisation/discretisation.js';
import { sampleMask } from '../discretisation/field.js';
import type { Boundary, Field, GridOptions } from '../discretisation/types.js';
import { cellsAround, cellsLeft, countOf } from './body.js';

/** A force at a position, in the problem's own units. */
export interface PointLoad {
  x: number;
  y: number;
  force: number;
}

/** A position may lie outside by this share of the coordinates, which covers their rounding. */
const SLACK = 2 ** -50;
/** A share below this is the rounding of a position on a cut-out's edge. */
const GRAZING = 1e-9;

/**
 * Makes a load for a plate or a membrane. Each force is shared bilinearly among the surrounding points and divided by
 * their control areas, so it keeps its total and its position. `boundary` is needed only where an axis is periodic,
 * and a plate's `cutout` only for a force within a cell of it, where the control areas are smaller.
 *
 * @example
 * const { solution } = await plate.solve(pointLoads(grid, [{ x: 0.3, y: 0.5, force: 1000 }]));
 */
export function pointLoads(
  grid: GridOptions,
  loads: readonly PointLoad[],
  options: { boundary?: Boundary; cutout?: Field } = {},
): Float64Array {
  checkOptions('options', options, ['boundary', 'cutout']);
  const resolved = gridOf({ grid, boundary: options.boundary });
  if (resolved.dimensions !== 2) {
    throw invalidInput(`Point loads need a 2D grid, but this one is ${resolved.dimensions}D. Give two sizes.`);
  }
  if (!Array.isArray(loads)) throw invalidInput(`loads must be an array of { x, y, force }, but is ${show(loads)}.`);
  const field = allocateField(resolved);
  const area = resolved.spacing[0] * resolved.spacing[1];
  const enlargement = options.cutout === undefined ? () => 1 : enlargementBy(resolved, options.cutout);
  for (const [at, load] of loads.entries()) {
    const name = `loads[${at}]`;
    checkOptions(name, load, ['x', 'y', 'force']);
    const alongX = shareAlong(resolved, 0, `${name}.x`, load.x);
    const alongY = shareAlong(resolved, 1, `${name}.y`, load.y);
    const force = checkNumber(`${name}.force`, load.force);
    for (const [j, perY] of alongY) {
      for (const [i, perX] of alongX) {
        const index = i + resolved.size[0] * j;
        if (enlargement(index) === Infinity && perX * perY * area > GRAZING) {
          throw invalidInput(`${name} at (${load.x}, ${load.y}) is in a hole of the cutout. Move it onto the plate.`);
        }
        if (enlargement(index) < Infinity) field[index] += force * perX * perY * enlargement(index);
        if (!Number.isFinite(field[index])) throw invalidInput(`${name} overflows as a pressure. Use other units.`);
      }
    }
  }
  return field;
}

/** The factor by which a cut-out raises the pressure at a point, by making its control area smaller. */
function enlargementBy(grid: Grid, cutout: Field): (index: number) => number {
  if (grid.centering === 'cell' || grid.periodic.includes(true)) {
    throw invalidInput('cutout is for a plate, which has a node grid and no periodic axis. Leave it out.');
  }
  const [whole, left] = [cellsAround(grid, () => true), cellsLeft(grid, sampleMask(grid, 'cutout', cutout))];
  return (index) => countOf(whole[index]) / countOf(left[index]);
}

function allocateField({ points, size: [nx, ny] }: Grid): Float64Array {
  try {
    return new Float64Array(points);
  } catch (cause) {
    const message = `A load on ${nx} × ${ny} points needs ${8 * points} bytes. Use a smaller grid.`;
    throw new GridsolveError('out-of-memory', message, { cause });
  }
}

/** The two points round a position on one axis, each with its share divided by its control length. */
function shareAlong(grid: Grid, axis: number, name: string, value: unknown): [index: number, density: number][] {
  const position = checkNumber(name, value);
  const [min, max] = grid.domain[axis];
  const slack = SLACK * Math.max(Math.abs(min), Math.abs(max));
  if (position < min - slack || position > max + slack) {
    throw invalidInput(`${name} is ${position}, which is off the plate. It must lie from ${min} to ${max}.`);
  }
  const n = grid.size[axis];
  const h = grid.spacing[axis];
  const periodic = grid.periodic[axis];
  const steps = (position - grid.origin[axis]) / h;
  // Between a side and the first cell centre there is one point only, and it takes the whole force.
  const place = periodic ? steps : Math.min(n - 1, Math.max(0, steps));
  const below = Math.floor(place);
  return [below, below + 1].map((point) => {
    const index = (point + n) % n;
    const halved = grid.centering === 'node' && !periodic && (index === 0 || index === n - 1);
    return [index, (1 - Math.abs(place - point)) / (halved ? h / 2 : h)];
  });
}
