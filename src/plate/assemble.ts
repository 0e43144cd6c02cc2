// A plate as one symmetric definite system. With P the projection that its rigid columns leave, the matrix is
// P·K·P + (I − P) and the right-hand side P·b, so the solution is the deflection itself, wherever the columns stand.
import type { Field } from '../discretisation/types.js';
import { sampleField } from '../discretisation/field.js';
import type { AssembledSystem } from '../matrix/assembled-system.js';
import { valueOf, type Form } from './columns.js';
import { constraintsOf } from './constraints.js';
import { describePlate } from './description.js';
import { plateMatrix } from './matrix.js';
import type { PlateProblem } from './types.js';

type Row = Map<number, number>;

/** A plate that can move is assembled too, and its matrix is singular. */
export function assemblePlate(problem: PlateProblem, load: Field): AssembledSystem {
  const plate = describePlate(problem);
  const { cells } = plate.body();
  const q = sampleField(plate.grid, 'rhs', load);
  const { matrix, indices, unknownAt } = plateMatrix(plate);
  const b = Float64Array.from(indices, (at) => (cells[at] / 4) * (typeof q === 'number' ? q : q[at]));

  const changed = new Map<number, Row>();
  function rowOf(row: number): Row {
    if (changed.has(row)) return changed.get(row)!;
    const entries: Row = new Map([[row, matrix.diagonal[row]]]);
    for (let at = matrix.offsets[row]; at < matrix.offsets[row + 1]; at++)
      entries.set(matrix.columns[at], matrix.values[at]);
    return entries;
  }
  const removed = new Set<number>();
  for (const { points, weights } of constraintsOf(plate)) {
    const form = { points: points.map((at) => unknownAt[at]), weights };
    const carried = valueOf(form, b);
    form.points.forEach((row, n) => (b[row] -= weights[n] * carried));
    constrain(form, (row) => changed.set(row, rowOf(row)).get(row)!);
    if (points.length === 1) removed.add(form.points[0]);
  }

  const kept = [...indices.keys()].filter((row) => !removed.has(row));
  const renumbered = new Int32Array(indices.length).fill(-1);
  kept.forEach((row, n) => (renumbered[row] = n));
  const [rowOffsets, columnIndices, values]: number[][] = [[0], [], []];
  for (const row of kept) {
    for (const [column, value] of [...rowOf(row)].sort(([a], [b]) => a - b)) {
      if (renumbered[column] < 0) continue;
      columnIndices.push(renumbered[column]);
      values.push(plate.unit * value);
    }
    rowOffsets.push(values.length);
  }
  return {
    matrix: {
      rows: kept.length,
      columns: kept.length,
      rowOffsets: Uint32Array.from(rowOffsets),
      columnIndices: Uint32Array.from(columnIndices),
      values: Float64Array.from(values),
    },
    rhs: Float64Array.from(kept, (row) => b[row]),
    indices: Uint32Array.from(kept, (row) => indices[row]),
  };
}

/** K becomes (I − q·qᵀ)·K·(I − q·qᵀ) + q·qᵀ, which is K − q·vᵀ − v·qᵀ for v = K·q − ½·(qᵀ·K·q + 1)·q. */
function constrain({ points, weights }: Form, editRow: (row: number) => Row): void {
  const v: Row = new Map();
  points.forEach((row, n) => editRow(row).forEach((value, at) => v.set(at, (v.get(at) ?? 0) + weights[n] * value)));
  const stiffness = points.reduce((sum, row, n) => sum + weights[n] * v.get(row)!, 0);
  points.forEach((row, n) => v.set(row, v.get(row)! - ((stiffness + 1) / 2) * weights[n]));
  const subtract = (row: number, column: number, value: number) =>
    editRow(row).set(column, (editRow(row).get(column) ?? 0) - value);
  points.forEach((row, n) =>
    v.forEach((value, other) => {
      subtract(row, other, weights[n] * value);
      subtract(other, row, weights[n] * value);
    }),
  );
}
