// The transform that diagonalises the second difference along each axis of a box.
import type { Scope, Vector } from '../../backend/backend.js';
import { prepareSweeps, type PreparedSweep } from '../../fft/prepare-sweeps.js';
import type { Sweep } from '../../fft/sweep.js';
import { symmetryOf, type FftKind } from '../../fft/symmetry.js';
import type { Precision } from '../../base/precision.js';
import type { Discretisation, Grid } from '../../discretisation/discretisation.js';

export type BoxGrid = Pick<Grid, 'dimensions' | 'size' | 'pitch' | 'length' | 'centering'>;
export type Sides = Discretisation['sides'];

export interface BoxAxis {
  kind: FftKind;
  /** The first unknown, and their number. Mode m is stored in the place of unknown m. */
  first: number;
  count: number;
  /** 1 / w at the two ends: 2 at a node on a Neumann side. */
  ends: number[];
  /** The eigenvalue of −δ² for mode m. */
  eigenvalue(mode: number): number;
}

/** Always three. A side that is not given is Dirichlet, and a Robin side counts as Neumann, which has the same unknowns. */
export function boxAxes({ dimensions, size, centering }: BoxGrid, sides: Sides = []): BoxAxis[] {
  return size.map((points, axis) => {
    const [lower, upper] = axis < dimensions ? (sides[axis] ?? ['dirichlet', 'dirichlet']) : ['periodic'];
    const held = [lower, upper].map((side) => side === 'dirichlet');
    const nodes = centering === 'node' && lower !== 'periodic';
    const type = (nodes ? 1 : 2) + (held[0] === held[1] ? 0 : 2);
    const kind = (lower === 'periodic' ? 'real' : `d${held[0] ? 's' : 'c'}t${type}`) as FftKind;
    const count = points - (nodes ? +held[0] + +held[1] : 0);
    const { period, shifts, outputs } = symmetryOf(kind, count);
    return {
      kind,
      first: +(nodes && held[0]),
      count,
      ends: held.map((isHeld) => (nodes && !isHeld ? 2 : 1)),
      eigenvalue(mode) {
        const frequency = mode + outputs[0] + shifts[1] / 2;
        return 4 * Math.sin((Math.PI * Math.min(frequency, period - frequency)) / period) ** 2;
      },
    };
  });
}

export type BoxSweep = [axis: number, inverse: boolean, axes: BoxAxis[]];

/**
 * The forward sweeps also divide by the row weights. The first of each round trip over all axes goes from one vector to
 * another, or the same.
 */
export function prepareBoxSweeps(
  scope: Scope,
  grid: BoxGrid,
  precision: Precision,
  order: BoxSweep[],
): PreparedSweep[] {
  const strides = [1, grid.pitch, grid.pitch * grid.size[1]];
  const sweeps = order.map(([axis, inverse, axes], position): Sweep => {
    const offset = axes.reduce((sum, { first }, axis) => sum + first * strides[axis], 0);
    const { kind, count: length, ends } = axes[axis];
    const [near, far] = [0, 1, 2].filter((other) => other !== axis);
    const inner = axes[near].count;
    const lines = { offset, inner, innerStride: strides[near], outerStride: strides[far], step: strides[axis] };
    return {
      kind,
      length,
      inverse,
      count: inner * axes[far].count,
      source: lines,
      target: lines,
      inPlace: position % (2 * grid.dimensions) ? [true] : [true, false],
      paired: true,
      packed: true,
      ends: inverse ? undefined : ends,
    };
  });
  // Scratch for half the lines at a time keeps a solver's memory within a vector or so of its own.
  return prepareSweeps(scope, precision, sweeps, Math.max(2 ** 17, 0.7 * grid.length));
}

export const runSweeps = (sweeps: PreparedSweep[], input: Vector, output: Vector) =>
  sweeps.forEach(({ run }, position) => run(position ? output : input, output));
