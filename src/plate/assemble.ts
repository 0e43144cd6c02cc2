// A plate as one symmetric definite system. With P the projection that its rigid columns leave, the matrix is
// P·K·P + (I − P) and the right-hand side P·b, so the solution is the deflection itself, wherever the columns stand.
import { identity } from '../direct/arrays.js';
import { sampleField } from '../discretisation/field.js';
import type { Field } from '../discretisation/types.js';
import type { AssembledSystem } from '../matrix/assembled-system.js';
import type { CsrMatrix } from '../matrix/csr-matrix.js';
import type { SquareMatrix } from '../matrix/square-matrix.js';
import { valueOf } from './columns.js';
import { constraintsOf } from './constraints.js';
import { describePlate } from './description.js';
import { EditedMatrix } from './edited-matrix.js';
import { plateMatrix } from './matrix.js';
import type { PlateProblem } from './types.js';

/** A plate that can move is assembled too, and its matrix is singular. */
export function assemblePlate(problem: PlateProblem, load: Field): AssembledSystem {
  const plate = describePlate(problem);
  const { matrix, indices, unknownAt } = plateMatrix(plate);
  const { cells } = plate.body();
  const q = sampleField(plate.grid, 'rhs', load);
  const b = Float64Array.from(indices, (at) => (cells[at] / 4) * (typeof q === 'number' ? q : q[at]));
  const edited = new EditedMatrix(matrix);
  const underColumns = new Set<number>();
  for (const { points, weights } of constraintsOf(plate)) {
    const form = { points: points.map((at) => unknownAt[at]), weights };
    const carried = valueOf(form, b);
    form.points.forEach((row, n) => (b[row] -= weights[n] * carried));
    edited.transform(form, form, 1);
    if (points.length === 1) underColumns.add(form.points[0]);
  }
  const kept = identity(indices.length).filter((row) => !underColumns.has(row));
  return {
    matrix: toCsr(edited.select(kept, plate.unit)),
    rhs: Float64Array.from(kept, (row) => b[row]),
    indices: Uint32Array.from(kept, (row) => indices[row]),
  };
}

function toCsr({ diagonal, offsets, columns, values: others }: SquareMatrix): CsrMatrix {
  const rows = diagonal.length;
  const rowOffsets = offsets.map((offset, row) => offset + row);
  const [columnIndices, values] = [new Uint32Array(rowOffsets[rows]), new Float64Array(rowOffsets[rows])];
  diagonal.forEach((entry, row) => {
    let middle = rowOffsets[row];
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const to = columns[at] < row ? middle++ : at + row + 1;
      columnIndices[to] = columns[at];
      values[to] = others[at];
    }
    columnIndices[middle] = row;
    values[middle] = entry;
  });
  return { rows, columns: rows, rowOffsets, columnIndices, values };
}
