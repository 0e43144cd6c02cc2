// Some planes of a grid's last axis, posed as a problem of their own, so that the library's discretisation gives their
// rows. Where the grid is cut, the window has an insulated side, which spoils only the rows of its halo.
import { GridsolveError } from '../../base/errors.js';
import { SIDE_NAMES, sidesOf } from '../../discretisation/boundary.js';
import type { Grid } from '../../discretisation/discretisation.js';
import { describePoint } from '../../discretisation/field.js';
import { coordinate } from '../../discretisation/grid.js';
import type { Condition, Field, PoissonProblem } from '../../discretisation/types.js';
import { isFieldFile, type FieldFile, type FieldSpec, type Formula, type PoissonSpec } from '../problem/types.js';
import type { Planes } from './planes.js';

/** A problem with the fields that come with it. */
export interface Posed<Problem, Value> {
  problem: Problem;
  rhs: Value;
  initial?: Value;
}

/** A copy of `value`, with another in place of each formula and file. */
export function mapFields(value: unknown, replace: (field: Formula | FieldFile) => unknown): unknown {
  if (typeof value === 'function' || isFieldFile(value)) return replace(value as Formula | FieldFile);
  if (Array.isArray(value)) return value.map((item) => mapFields(item, replace));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapFields(item, replace)]));
}

export class Window {
  readonly #grid: Grid;
  readonly #axis: number;
  /** The grid's index of each of the window's planes. They may wrap round a periodic axis. */
  readonly #planes: number[];
  readonly #whole: boolean;
  /** The planes of halo below the window's own. */
  readonly below: number;

  /** For the planes from `first` up to `end`. */
  constructor(grid: Grid, first: number, end: number, halo: number) {
    const axis = (this.#axis = grid.dimensions - 1);
    const depth = grid.size[axis];
    this.#grid = grid;
    this.#whole = end - first === depth;
    const wraps = grid.periodic[axis] && !this.#whole;
    this.below = wraps ? halo : Math.min(halo, first);
    const length = this.below + end - first + (wraps ? halo : Math.min(halo, depth - end));
    this.#planes = Array.from({ length }, (_, n) => (first - this.below + n + halo * depth) % depth);
  }

  pose(given: Posed<PoissonSpec, FieldSpec>, files: Map<FieldFile, Planes>): Posed<PoissonProblem, Field> {
    const posed = mapFields(given, (field) =>
      typeof field === 'function' ? this.#moved(field) : files.get(field)!(this.#planes),
    ) as Posed<PoissonProblem, Field>;
    return this.#whole ? posed : { ...posed, problem: this.#cut(posed.problem) };
  }

  /** The same error, after its file's name, with its point counted in the whole grid. */
  relocate(error: unknown, name: string): unknown {
    if (!(error instanceof GridsolveError)) return error;
    const area = this.#grid.points / this.#grid.size[this.#axis];
    const message = error.message
      .replace(/point \([\d, ]+\), index (\d+)/, (_, index) =>
        describePoint(this.#grid, area * this.#planes[Math.floor(index / area)] + (index % area)),
      )
      .replace(/(?<= at \([^)]*)[^ ()]+(?=\)\.)/, (last) => (this.#whole ? last : `${this.#move(Number(last))}`));
    return new GridsolveError(error.code, `${name}: ${message}`);
  }

  /** The window's last axis starts at 0, which keeps its spacing to a rounding wherever the domain lies. */
  #cut(problem: PoissonProblem): PoissonProblem {
    const { size, spacing, domain, centering, periodic } = this.#grid;
    const [axis, planes] = [this.#axis, this.#planes];
    const grid = { ...problem.grid, size: [...size.slice(0, axis), planes.length] };
    const length = spacing[axis] * (planes.length - Number(centering === 'node'));
    if (grid.spacing === undefined) grid.domain = [...domain.slice(0, axis), [0, length]];
    const isCut = [planes[0] > 0, planes.at(-1)! < size[axis] - 1];
    const named = problem.boundary as Record<string, unknown> | undefined;
    const sides = sidesOf(problem.grid, named).map((side, n) => {
      const own = (named?.type ? named : (named?.[SIDE_NAMES[n]] ?? named?.default)) as Condition | undefined;
      // A cylinder's axis takes no condition that is meant for all sides.
      const insulated = side.axis === axis ? periodic[axis] || isCut[side.end] : own && own.type !== side.type;
      return [SIDE_NAMES[n], insulated ? { type: 'neumann' } : own];
    });
    return { ...problem, grid, boundary: Object.fromEntries(sides) };
  }

  #moved(formula: Formula): Field {
    if (this.#whole) return formula;
    if (this.#axis === 0) return (x, y, z) => formula(this.#move(x), y, z);
    return this.#axis === 1 ? (x, y, z) => formula(x, this.#move(y), z) : (x, y, z) => formula(x, y, this.#move(z));
  }

  /**
   * From the window's last axis to the grid's. At points and faces it gives the grid's very coordinates, so that
   * `z <= 0.5` has one answer in every window.
   */
  #move(position: number): number {
    const [grid, axis, planes] = [this.#grid, this.#axis, this.#planes];
    const onCells = grid.centering === 'cell';
    const exact = position / grid.spacing[axis] - (onCells ? 0.5 : 0);
    const halves = Math.round(2 * exact) / 2;
    const steps = Math.abs(exact - halves) < 8 * Number.EPSILON * planes.length ? halves : exact;
    const index = planes[0] + steps;
    const depth = grid.size[axis];
    if (!grid.periodic[axis])
      return onCells && index === depth - 0.5 ? grid.domain[axis][1] : coordinate(grid, axis, index);
    return coordinate(grid, axis, index - depth * Math.floor((index + (onCells ? 0.5 : 0)) / depth));
  }
}
