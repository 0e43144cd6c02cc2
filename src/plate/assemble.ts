// A plate as one symmetric definite system. With P the projection that its rigid columns leave, the matrix is
// P·K·P + (I − P) and the right-hand side P·b, so the solution is the deflection itself, wherever the columns stand.
import { identity } from '../direct/arrays.js';
import { sampleField } from '../discretisation/field.js';
import type { Field } from '../discretisation/types.js';
import type { AssembledSystem } from '../matrix/assembled-system.js';
import { toCsr } from '../matrix/csr-matrix.js';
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
