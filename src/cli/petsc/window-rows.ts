// The rows of a window's own planes, numbered as in the whole system.
import { volumeAt, type Discretisation } from '../../discretisation/discretisation.js';
import { sampleField } from '../../discretisation/field.js';
import { paddedIndex } from '../../discretisation/grid.js';
import type { Field } from '../../discretisation/types.js';
import { assembleUnshifted } from '../../grid/assemble.js';
import { HELD, type Slab } from './slab.js';
import type { Posed } from './window.js';

export interface Discretised extends Posed<Discretisation, Field> {
  /** Where the slab's points start and end among the window's. */
  own: [number, number];
}

export function countUnknowns({ problem, own }: Discretised): number {
  const [first, end] = own.map((index) => paddedIndex(problem.grid, index));
  return problem
    .stencil()
    .rowScale.subarray(first, end)
    .reduce((count, scale) => count + Number(scale !== 0), 0);
}

/** `before` unknowns lie in earlier slabs, of `total` if the columns wrap round. */
export function slabOf({ problem, rhs: f, initial, own }: Discretised, before: number, total: number): Slab {
  const { grid, unit } = problem;
  const stencil = problem.stencil();
  const { matrix, rhs, indices, padded, unknownAt } = assembleUnshifted(problem, f);
  const [first, end] = own.map((point) => indices.findLastIndex((index) => index < point) + 1);
  const entries = [matrix.rowOffsets[first], matrix.rowOffsets[end]];
  const byRow = (value: (row: number) => number) => new Float64Array(end - first).map((_, n) => value(first + n));

  // The points of a floating body share an unknown, and a ghost has one that `held` hides.
  const sources = new Float64Array(own[1] - own[0]).fill(HELD);
  const [held, leak] = [new Float64Array(sources.length), new Float64Array(end - first)];
  for (let n = 0; n < sources.length; n++) {
    const at = paddedIndex(grid, own[0] + n);
    if (!stencil.rowScale[at]) continue;
    sources[n] = before + unknownAt[at] - first;
    leak[unknownAt[at] - first] += unit * stencil.leak[at];
  }
  problem.held.indices.forEach((index, n) => {
    if (index < own[0] || index >= own[1]) return;
    sources[index - own[0]] = HELD;
    held[index - own[0]] = problem.held.values[n];
  });

  const guess = sampleField(grid, 'initial', initial ?? 0);
  const columns = new Float64Array(matrix.columnIndices.subarray(...entries));
  for (let at = 0; at < columns.length; at++) columns[at] += before - first;
  const slab = {
    offsets: matrix.rowOffsets.subarray(first, end + 1).map((offset) => offset - entries[0]),
    columns,
    values: (matrix.values as Float64Array).subarray(...entries),
    rhs: rhs.subarray(first, end),
    initial:
      initial === undefined ? undefined : byRow((row) => (typeof guess === 'number' ? guess : guess[indices[row]])),
    leak,
    sums: leak,
    volume: byRow((row) => volumeAt(stencil, padded[row])),
    sources,
    held,
  };
  if (total > 0) wrapColumns(slab, total);
  return slab;
}

/** Brings columns beyond either end of the system round to the other, and keeps each row in order. */
function wrapColumns({ offsets, columns, values }: Slab, total: number): void {
  for (let row = 0; row + 1 < offsets.length; row++) {
    const [first, end] = [offsets[row], offsets[row + 1]];
    if (columns[first] >= 0 && columns[end - 1] < total) continue;
    const entries = Array.from(values.subarray(first, end), (value, n) => [
      (columns[first + n] + total) % total,
      value,
    ]);
    entries.sort(([a], [b]) => a - b).forEach((entry, n) => ([columns[first + n], values[first + n]] = entry));
  }
}
