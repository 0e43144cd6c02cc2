import { GridsolveError } from '../base/errors.js';
import type { Discretisation } from '../discretisation/discretisation.js';
import { describeProblem, discretise, gridOf } from '../discretisation/discretise.js';
import { sampleField } from '../discretisation/field.js';
import { neighbour } from '../discretisation/grid.js';
import type { Field, PoissonProblem } from '../discretisation/types.js';
import type { AssembledSystem } from '../matrix/assembled-system.js';
import type { CsrMatrix } from '../matrix/csr-matrix.js';

/** Its matrix has up to seven f64 values a point, and typed arrays of more than 4 GiB are not portable. */
const MAX_POINTS = 2 ** 26;

export function assembleGrid(problem: PoissonProblem, rhs: Field): AssembledSystem {
  const grid = gridOf(problem);
  if (grid.points > MAX_POINTS) {
    const message = `assemble takes up to ${MAX_POINTS} points, but this grid has ${grid.points}. Make it smaller.`;
    throw new GridsolveError('out-of-memory', message);
  }
  const system = discretise(describeProblem(problem));
  const { padded, ...assembled } = assembleUnshifted(system, rhs);
  shiftSingularRegions(system, padded, assembled.rhs);
  return assembled;
}

/** With f as it is given, in singular regions too. `padded` is each unknown's index in the padded layout. */
export function assembleUnshifted(system: Discretisation, rhs: Field): AssembledSystem & { padded: Uint32Array } {
  const { grid } = system;
  const f = sampleField(grid, 'rhs', rhs);
  const { rowScale } = system.stencil();
  const padded = new Uint32Array(system.unknowns);
  const unknownAt = new Uint32Array(grid.length);
  for (let at = 0, count = 0; at < grid.length; at++) if (rowScale[at]) padded[(unknownAt[at] = count++)] = at;
  const indices = padded.map((at) => at - Math.floor(at / grid.pitch) * (grid.pitch - grid.size[0]));

  const b = new Float64Array(padded.length);
  for (let n = 0; n < b.length; n++) b[n] = (typeof f === 'number' ? f : f[indices[n]]) / rowScale[padded[n]];
  system.lift.indices.forEach((at, n) => (b[unknownAt[at]] += system.unit * system.lift.values[n]));
  return { matrix: buildMatrix(system, padded, unknownAt), rhs: b, indices, padded };
}

function buildMatrix(system: Discretisation, padded: Uint32Array, unknownAt: Uint32Array): CsrMatrix {
  const { grid, unit } = system;
  const { conductance, leak } = system.stencil();
  const rows = padded.length;
  const strides = [1, grid.pitch, grid.pitch * grid.size[1]];
  const rowOffsets = new Uint32Array(rows + 1);
  const columnIndices = new Uint32Array(rows * (2 * grid.dimensions + 1));
  const values = new Float64Array(columnIndices.length);
  let count = 0;

  /** Keeps the row in order. The two links of a periodic axis with two points join the same pair, and add up. */
  function insert(row: number, column: number, value: number): void {
    let at = count;
    while (at > rowOffsets[row] && columnIndices[at - 1] > column) at--;
    if (at > rowOffsets[row] && columnIndices[at - 1] === column) return void (values[at - 1] += value);
    for (let last = count++; last > at; last--) {
      columnIndices[last] = columnIndices[last - 1];
      values[last] = values[last - 1];
    }
    columnIndices[at] = column;
    values[at] = value;
  }

  padded.forEach((at, row) => {
    let diagonal = leak[at];
    for (let axis = 0; axis < grid.dimensions; axis++) {
      const index = Math.floor(at / strides[axis]) % (axis === 0 ? grid.pitch : grid.size[axis]);
      for (let step = -1; step <= 1; step += 2) {
        const next = neighbour(grid, axis, index, step);
        const other = at + (next - index) * strides[axis];
        const link = next < 0 ? 0 : conductance[axis][step > 0 ? at : other];
        if (link > 0) insert(row, unknownAt[other], -link * unit);
        diagonal += link;
      }
    }
    insert(row, row, diagonal * unit);
    rowOffsets[row + 1] = count;
  });
  return {
    rows,
    columns: rows,
    rowOffsets,
    columnIndices: columnIndices.slice(0, count),
    values: values.slice(0, count),
  };
}

/** As the solvers do: a second shift takes out the first one's rounding error, and noise alone becomes 0. */
function shiftSingularRegions(system: Discretisation, padded: Uint32Array, b: Float64Array): void {
  const { count, labels } = system.regions();
  if (count === 0) return;
  const { rowScale } = system.stencil();
  const byRegion = (combine: (total: number, n: number, at: number) => number) => {
    const totals = new Float64Array(count + 1);
    padded.forEach((at, n) => labels[at] && (totals[labels[at]] = combine(totals[labels[at]], n, at)));
    return totals;
  };
  const volumes = byRegion((sum, _, at) => sum + 1 / rowScale[at]);
  const shift = () => {
    const means = byRegion((sum, n) => sum + b[n]).map((sum, region) => region && sum / volumes[region]);
    padded.forEach((at, n) => (b[n] -= means[labels[at]] / rowScale[at]));
    return means;
  };
  const means = shift();
  shift();
  const peaks = byRegion((peak, n, at) => Math.max(peak, Math.abs(b[n]) * rowScale[at]));
  padded.forEach((at, n) => {
    if (labels[at] && peaks[labels[at]] <= 2 * Number.EPSILON * Math.abs(means[labels[at]])) b[n] = 0;
  });
}
