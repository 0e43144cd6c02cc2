// A description as the kernels of an update hold it, and back: see shaders/grid/live/box.wgsl.
import type { Data } from '../../backend/kernel.js';
import { exponentOf } from '../../base/precision.js';
import type { SideCondition } from '../../discretisation/boundary.js';
import type { Description } from '../../discretisation/description.js';
import type { Grid } from '../../discretisation/discretisation.js';
import { sampleAt } from '../../discretisation/field.js';
import { perAxis } from '../grid-matrix.js';
import { HELD, SOLID } from './facts.js';

/** `sides` begins with two numbers for each axis, and has four for each point of a face. */
const HEAD = 8;
export const SIDE_STRIDE = 4;

export const pointsOnFace = (grid: Grid, axis: number) => (axis < grid.dimensions ? grid.points / grid.size[axis] : 0);

const startOf = (grid: Grid, axis: number): number =>
  axis ? startOf(grid, axis - 1) + SIDE_STRIDE * pointsOnFace(grid, axis - 1) : HEAD;

/** Where a side's first value lies in `sides`. Its alpha comes next. */
export const placeOfSide = (grid: Grid, { axis, end }: SideCondition) => startOf(grid, axis) + 2 * end;

export const spacingExponentOf = ({ spacing, dimensions }: Grid) =>
  exponentOf(Math.min(...spacing.slice(0, dimensions)) ** -2);

export function boxParams({ grid, sides }: Description) {
  const { size, pitch, dimensions, periodic } = grid;
  const cells = grid.centering === 'cell';
  const bitsOf = <T>(items: T[], test: (item: T) => boolean) =>
    items.reduce((bits, item, n) => bits | (+test(item) << n), 0);
  const dirichlet = bitsOf(sides, ({ type }) => type === 'dirichlet');
  const holding = cells ? 0 : dirichlet;
  return {
    DIMENSIONS: dimensions,
    size,
    pitch,
    cells,
    starts: perAxis((axis) => startOf(grid, axis)),
    periodic: bitsOf(sides, ({ axis }) => periodic[axis] && size[axis] > 1),
    dirichlet,
    holding,
    acting: bitsOf(sides, ({ axis }) => !periodic[axis]) & ~holding,
    halved: bitsOf(periodic.slice(0, dimensions), (wraps) => !wraps && !cells),
    spacingExponent: spacingExponentOf(grid),
  };
}

export function packSides({ grid, sides }: Description): Float64Array {
  const packed = new Float64Array(startOf(grid, 3));
  const spacing = grid.spacing.slice(0, grid.dimensions);
  packed.set(spacing.map((h) => 1 / h / h / 2 ** spacingExponentOf(grid)));
  packed.set(spacing, 3);
  for (const side of sides) {
    for (let n = 0, at = placeOfSide(grid, side); n < pointsOnFace(grid, side.axis); n++, at += SIDE_STRIDE) {
      packed[at] = sampleAt(side.value, n);
      packed[at + 1] = sampleAt(side.alpha, n);
    }
  }
  return packed;
}

export type Captured = Partial<Record<'coefficient' | 'reaction' | 'sides' | 'kinds' | 'held', Data>>;

/** The description with no buffers, and with what the device holds in place of its own values. */
export function unpack(description: Description, data: Captured): Description {
  const { grid, solid, fixed } = description;
  const whole = (values: Data) => Float64Array.from(values.subarray(0, grid.points));
  const samples = (values: Data) => (values.length < grid.points ? values[0] : whole(values));
  const where = (kind: number) => new Uint8Array(grid.points).map((_, index) => +(data.kinds![index] === kind));
  const onSide = (side: SideCondition, offset: number) => {
    const first = placeOfSide(grid, side) + offset;
    return new Float64Array(pointsOnFace(grid, side.axis)).map((_, n) => data.sides![first + SIDE_STRIDE * n]);
  };
  return {
    ...description,
    buffers: {},
    sides: description.sides.map((side) => ({
      ...side,
      buffer: undefined,
      ...(data.sides && { value: onSide(side, 0), alpha: onSide(side, 1) }),
    })),
    ...(data.coefficient && { coefficient: samples(data.coefficient) }),
    ...(data.reaction && { reaction: samples(data.reaction), extraReaction: 0 }),
    ...(data.kinds && {
      solid: solid && where(SOLID),
      fixed: fixed && { where: where(HELD), value: data.held ? whole(data.held) : 0 },
    }),
  };
}
