// Decides how a matrix is solved, and refuses a method that does not suit it. It does not depend on the backend.
import { invalidInput } from '../base/errors.js';
import { isRelaxation } from '../methods/relaxation.js';
import { balanceRows, type Balance } from './balance.js';
import type { MethodName, PreconditionerName, SparseSettings } from './options.js';
import { F32_ROUNDING, type Snapshot } from './snapshot.js';
import {
  findAsymmetry,
  findEntry,
  positionOf,
  radiusRatio,
  skewness,
  transpose,
  type SquareMatrix,
} from '../matrix/square-matrix.js';

export interface Plan {
  method: MethodName;
  preconditioner: PreconditionerName;
  /** Whether the rows differ so much in size that the small ones need care. */
  uneven: boolean;
  balance?: Balance;
  /** For `'chebyshev'`: how far from the real axis the eigenvalues of D⁻¹A may lie. */
  height: number;
}

/** The widest spread of the rows' sizes that needs no care, as a power of two. */
const EVEN_SPREAD = 10;
/** A bound on `radiusRatio` for dominance, with room for rounding; and one beyond which the diagonal is no help. */
const DOMINANT = 1.001;
const WEAK = 100;

export function planSolve(snapshot: Snapshot, settings: SparseSettings): Plan {
  const { matrix, unit, spread } = snapshot;
  const rounding = settings.precision === 'f32' ? F32_ROUNDING : snapshot.rounding;
  const { method, preconditioner, restart } = settings;
  const uneven = spread > EVEN_SPREAD;
  if (method === 'lsqr' || !snapshot.square) return { method: 'lsqr', preconditioner: 'none', uneven, height: 0 };
  const cholesky = preconditioner === 'ic' || preconditioner === 'mic';
  const symmetric = method === 'cg' || method === 'minres';
  if (symmetric) checkSymmetry(matrix, unit, rounding, `Method '${method}'`, "Use 'bicgstab' or 'gmres'.");
  if (cholesky) checkSymmetry(matrix, unit, rounding, `Preconditioner '${preconditioner}'`, "Use 'ilu'.");
  checkDiagonal(matrix, settings);
  const height = preconditioner === 'chebyshev' && findAsymmetry(matrix, rounding) ? skewness(matrix) : 0;
  if (method === 'auto' && restart === undefined && mayBeDefinite(matrix, rounding)) {
    return { method: 'cg', preconditioner: preconditioner ?? 'jacobi', uneven, height };
  }
  // A named method without a preconditioner stays the textbook one.
  const preconditioned = method === 'auto' || (preconditioner ?? 'none') !== 'none';
  const balance = uneven && preconditioned && !symmetric && !cholesky ? balanceRows(matrix) : undefined;
  if (method !== 'auto') return { method, preconditioner: preconditioner ?? 'none', uneven, balance, height };
  // By rows or by columns: either way, Jacobi's iteration contracts.
  const ratio = Math.min(radiusRatio(matrix), radiusRatio(transpose(balance?.matrix ?? matrix)));
  const usable = ratio <= WEAK && !matrix.diagonal.includes(0);
  const dominant = usable && ratio <= DOMINANT;
  return {
    method: dominant && restart === undefined ? 'bicgstab' : 'gmres',
    preconditioner: preconditioner ?? (dominant ? 'jacobi' : usable ? 'ilu' : 'none'),
    uneven,
    balance,
    height,
  };
}

/** Symmetric, with a diagonal of one sign, and with no 2 × 2 principal minor that proves it indefinite. */
function mayBeDefinite(matrix: SquareMatrix, rounding: number): boolean {
  const { diagonal } = matrix;
  if (!diagonal.every((entry) => entry * diagonal[0] > 0) || findAsymmetry(matrix, rounding)) return false;
  return !findEntry(matrix, (value, row, column) => value * value >= diagonal[row] * diagonal[column]);
}

function checkSymmetry(matrix: SquareMatrix, unit: number, rounding: number, who: string, remedy: string): void {
  const found = findAsymmetry(matrix, rounding);
  if (!found) return;
  const describe = (row: number, column: number) =>
    `row ${row}, column ${column} holds ${unit * (matrix.values[positionOf(matrix, row, column)] ?? 0)}`;
  const [row, column] = found;
  throw invalidInput(
    `${who} needs a symmetric matrix, but ${describe(row, column)} and ${describe(column, row)}. ${remedy}`,
  );
}

function checkDiagonal({ diagonal }: SquareMatrix, { method, preconditioner = 'none' }: SparseSettings): void {
  if (!isRelaxation(method) && (preconditioner === 'none' || preconditioner === 'spai')) return;
  const who = isRelaxation(method) ? `Method '${method}'` : `Preconditioner '${preconditioner}'`;
  const zero = diagonal.indexOf(0);
  if (zero >= 0) {
    throw invalidInput(
      `${who} divides by the diagonal, which is zero in row ${zero}. Reorder the rows, or use 'gmres' or 'minres' with 'spai' or no preconditioner.`,
    );
  }
  if (method === 'minres') return;
  const negative = preconditioner === 'ic' || preconditioner === 'mic' ? diagonal.findIndex((entry) => entry < 0) : -1;
  if (negative >= 0) {
    throw invalidInput(
      `${who} needs a positive definite matrix, but the diagonal is negative in row ${negative}. Use 'ilu'.`,
    );
  }
}
