import { GridsolveError } from '../base/errors.js';
import { volumeAt, type Discretisation } from '../discretisation/discretisation.js';
import { describeProblem, discretise, gridOf } from '../discretisation/discretise.js';
import { sampleOutside } from '../discretisation/field.js';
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
  const { matrix, rhs: b, indices, padded } = assembleUnshifted(system, rhs);
  shiftSingularRegions(system, padded, b);
  return { matrix, rhs: b, indices };
}

/**
 * With f as it is given, in singular regions too. `padded` is each unknown's index in the padded layout, and `unknownAt`
 * the reverse.
 */
export function assembleUnshifted(
  system: Discretisation,
  rhs: Field,
): AssembledSystem & Record<'padded' | 'unknownAt', Uint32Array> {
  const { grid } = system;
  const f = sampleOutside(system, 'rhs', rhs);
  const stencil = system.stencil();
  const unknownAt = new Uint32Array(grid.length);
  const firsts = new Uint32Array(system.unknowns);
  /** A floating body is one unknown, at its first point. These are its other points, by that unknown. */
  const others = new Map<number, number[]>();
  const unknownOf: number[] = [];
  let count = 0;
  for (let at = 0; at < grid.length; at++) {
    if (!stencil.rowScale[at]) continue;
    const body = stencil.ties?.labels[at];
    const unknown = (unknownAt[at] = body ? (unknownOf[body] ??= count) : count);
    if (unknown === count) firsts[count++] = at;
    else if (!others.get(unknown)?.push(at)) others.set(unknown, [at]);
  }
  const padded = firsts.slice(0, count);
  const indices = padded.map((at) => at - Math.floor(at / grid.pitch) * (grid.pitch - grid.size[0]));

  const b = new Float64Array(padded.length);
  for (let n = 0; n < b.length; n++) b[n] = (typeof f === 'number' ? f : f[indices[n]]) * volumeAt(stencil, padded[n]);
  system.lift.indices.forEach((at, n) => (b[unknownAt[at]] += system.unit * system.lift.values[n]));
  return { matrix: buildMatrix(system, padded, others, unknownAt), rhs: b, indices, padded, unknownAt };
}

function buildMatrix(
  system: Discretisation,
  padded: Uint32Array,
  others: Map<number, number[]>,
  unknownAt: Uint32Array,
): CsrMatrix {
  const { grid, unit } = system;
  const { conductance, leak } = system.stencil();
  const rows = padded.length;
  const strides = [1, grid.pitch, grid.pitch * grid.size[1]];
  const rowOffsets = new Uint32Array(rows + 1);
  const columnIndices = new Uint32Array(system.unknowns * (2 * grid.dimensions + 1));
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

  /** Inserts a point's links, and gives its share of the diagonal. */
  function addLinks(row: number, at: number): number {
    let diagonal = leak[at];
    for (let axis = 0; axis < grid.dimensions; axis++) {
      const index = Math.floor(at / strides[axis]) % (axis === 0 ? grid.pitch : grid.size[axis]);
      for (let step = -1; step <= 1; step += 2) {
        const next = neighbour(grid, axis, index, step);
        const other = at + (next - index) * strides[axis];
        const link = next < 0 ? 0 : conductance[axis][step > 0 ? at : other];
        if (link === 0 || unknownAt[other] === row) continue;
        insert(row, unknownAt[other], -link * unit);
        diagonal += link;
      }
    }
    return diagonal;
  }

  padded.forEach((at, row) => {
    let diagonal = addLinks(row, at);
    for (const other of others.get(row) ?? []) diagonal += addLinks(row, other);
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
  const stencil = system.stencil();
  const byRegion = (combine: (total: number, n: number, at: number) => number) => {
    const totals = new Float64Array(count + 1);
    padded.forEach((at, n) => labels[at] && (totals[labels[at]] = combine(totals[labels[at]], n, at)));
    return totals;
  };
  const volumes = byRegion((sum, _, at) => sum + volumeAt(stencil, at));
  const shift = () => {
    const means = byRegion((sum, n) => sum + b[n]).map((sum, region) => region && sum / volumes[region]);
    padded.forEach((at, n) => (b[n] -= labels[at] && means[labels[at]] * volumeAt(stencil, at)));
    return means;
  };
  const means = shift();
  shift();
  const peaks = byRegion((peak, n, at) => Math.max(peak, b[n] && Math.abs(b[n]) / volumeAt(stencil, at)));
  padded.forEach((at, n) => {
    if (labels[at] && peaks[labels[at]] <= 2 * Number.EPSILON * Math.abs(means[labels[at]])) b[n] = 0;
  });
}
