// The caller's sparse matrices and start vectors, checked and copied.
import { isArrayLike, show } from '../base/checks.js';
import { GridsolveError, invalidInput } from '../base/errors.js';
import type { Steps } from '../base/steps.js';
import type { CsrMatrix } from '../matrix/csr-matrix.js';
import { findAsymmetry, radiusRatio, transpose, type SquareMatrix } from '../matrix/square-matrix.js';
import { checkVector } from '../sparse/check-vector.js';
import { takeSnapshot } from '../sparse/snapshot.js';
import type { Columns } from './columns.js';
import { factorDefinite, OPTIONAL } from './inverses.js';
import { diagonalMatrix, multiple, sum } from './matrices.js';

/** Runs a check whose messages speak of "matrix" for an argument of another name. */
export function named<Result>(name: string, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof GridsolveError)) throw error;
    throw new GridsolveError(error.code, error.message.replace(/^matrix/, name));
  }
}

/** A matrix that is symmetric to the rounding of its entries is made exactly so. If not, `asymmetry` is an entry that shows it. */
export function copySquare(name: string, csr: CsrMatrix): { matrix: SquareMatrix; asymmetry?: [number, number] } {
  const { matrix, rows, columns, unit, rounding } = named(name, () => takeSnapshot(csr, 'f64'));
  if (rows !== columns) throw invalidInput(`${name} has ${rows} rows and ${columns} columns. It must be square.`);
  const asymmetry = findAsymmetry(matrix, rounding);
  if (asymmetry) return { matrix: multiple(unit, matrix), asymmetry };
  return { matrix: multiple(unit / 2, sum(matrix, 1, transpose(matrix))) };
}

export function copyMass(csr: CsrMatrix | undefined, size: number): SquareMatrix {
  if (csr === undefined) return diagonalMatrix(new Float64Array(size).fill(1));
  const { matrix, asymmetry } = copySquare('mass', csr);
  if (csr.rows !== size)
    throw invalidInput(`mass has ${csr.rows} rows, but matrix has ${size}. They must be the same size.`);
  if (asymmetry)
    throw invalidInput(
      `mass is not symmetric: its entry in row ${asymmetry[0]}, column ${asymmetry[1]} differs from its mirror image.`,
    );
  const row = matrix.diagonal.findIndex((entry) => !(entry > 0));
  if (row >= 0)
    throw invalidInput(`mass is not positive definite: its diagonal entry in row ${row} is ${matrix.diagonal[row]}.`);
  return matrix;
}

/** A mass too large to factor is taken on trust: the iteration breaks down if it meets a negative xᵀ·M·x. */
export function* checkDefinite(mass: SquareMatrix): Steps<void, unknown> {
  if (radiusRatio(mass) < 0.999 || (yield* factorDefinite(mass, OPTIONAL)) !== 'indefinite') return;
  throw invalidInput('mass is not positive definite: its Cholesky factorisation meets a pivot that is not above 0.');
}

/** Each vector is scaled to a largest entry of 1. */
export function copyInitial(initial: unknown, size: number, count: number): Columns | undefined {
  if (initial === undefined) return undefined;
  if (!isArrayLike(initial))
    throw invalidInput(`initial must be a vector or a list of vectors, but is ${show(initial)}.`);
  const vectors: unknown[] = isArrayLike(initial[0]) ? Array.from(initial) : [initial];
  if (vectors.length > count) throw invalidInput(`initial has ${vectors.length} vectors, but count is only ${count}.`);
  return vectors.map((vector, j) => {
    const name = vector === initial ? 'initial' : `initial[${j}]`;
    const checked = checkVector(name, vector, size);
    const values = typeof checked === 'number' ? new Float64Array(size).fill(checked) : Float64Array.from(checked);
    const peak = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (peak === 0) throw invalidInput(`${name} is 0 everywhere. Give a vector with a direction, or leave it out.`);
    return values.map((value) => value / peak);
  });
}
