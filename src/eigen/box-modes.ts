// The modes of a box with constant coefficients are products of sines and cosines, as its fast solver knows.
import type { Discretisation } from '../discretisation/discretisation.js';
import { boxAxes } from '../grid/spectral/box-axes.js';
import { range } from './columns.js';
import type { Pencil } from './pencil.js';

/** Along one axis: the eigenvalues of −δ² in ascending order, and their vectors, with Σ width·u² = 1. */
function axisModes({ grid, sides }: Discretisation, axis: number) {
  const { first, count, ends } = boxAxes(grid, sides)[axis];
  const points = grid.size[axis];
  const [lower, upper] = sides[axis] ?? ['periodic'];
  const periodic = lower === 'periodic';
  const cells = grid.centering === 'cell';
  const held = +(lower === 'dirichlet') + +(upper === 'dirichlet');
  const wavenumber = (mode: number) =>
    periodic
      ? (2 * Math.PI * Math.ceil(mode / 2)) / points
      : (Math.PI * (mode + held / 2)) / (cells ? points : points - 1);
  return {
    count,
    eigenvalue: (mode: number) => 4 * Math.sin(wavenumber(mode) / 2) ** 2,
    vector(mode: number): Float64Array {
      const shape = (periodic ? mode > 0 && mode % 2 === 0 : lower === 'dirichlet') ? Math.sin : Math.cos;
      const values = new Float64Array(points);
      let squares = 0;
      for (let i = first; i < first + count; i++) {
        values[i] = shape(wavenumber(mode) * (cells && !periodic ? i + 0.5 : i));
        squares += values[i] ** 2 / (i === 0 ? ends[0] : i === points - 1 ? ends[1] : 1);
      }
      return values.map((value) => value / Math.sqrt(squares));
    },
  };
}

/** For a problem that method 'fft' solves, with a density of 1. */
export function boxModes(problem: Discretisation, count: number): ReturnType<NonNullable<Pencil['guess']>> {
  const { grid, box } = problem;
  const axes = range(3).map((axis) => axisModes(problem, axis));
  const modes: { indices: number[]; value: number }[] = [];
  // Mode (i, j, k) has (i + 1)·(j + 1)·(k + 1) − 1 others at or below it.
  for (let i = 0; i < axes[0].count && i < count; i++) {
    for (let j = 0; j < axes[1].count && (i + 1) * (j + 1) <= count; j++) {
      for (let k = 0; k < axes[2].count && (i + 1) * (j + 1) * (k + 1) <= count; k++) {
        const value = [i, j, k].reduce(
          (sum, mode, axis) => sum + box!.conductance[axis] * axes[axis].eigenvalue(mode),
          0,
        );
        modes.push({ indices: [i, j, k], value });
      }
    }
  }
  modes.sort((a, b) => a.value - b.value);
  return {
    values: modes.slice(0, count).map(({ value }) => value + box!.reaction),
    vectorAt(index) {
      const [xs, ys, zs] = modes[index].indices.map((mode, axis) => axes[axis].vector(mode));
      const vector = new Float64Array(grid.length);
      for (let row = 0; row < ys.length * zs.length; row++) {
        const factor = ys[row % ys.length] * zs[Math.floor(row / ys.length)];
        for (let i = 0; i < xs.length; i++) vector[row * grid.pitch + i] = factor * xs[i];
      }
      return vector;
    },
  };
}
