// Refuses a method that does not suit a matrix, and settles the details of one that iterates.
import { invalidInput } from '../base/errors.js';
import { triangleDepth } from '../matrix/graph.js';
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
export const DOMINANT = 1.001;
const WEAK = 100;
/** Finite elements with obtuse angles are diffusive although their diagonal is not quite dominant. */
const DIFFUSIVE_RATIO = 1.5;
/** The most levels of an incomplete factor's triangle that 'auto' puts on a GPU. */
const DEEPEST_TRIANGLE = 1000;

/** What 'auto' knows when it chooses an iteration. */
export interface Circumstances {
  /** False if the matrix is known to be singular. Preconditioners that try to invert it would then do harm. */
  regular?: boolean;
  /** Whether multigrid is worth its set-up, should the matrix be diffusive. */
  cycles?: boolean;
  diffusive?: boolean;
  parallel?: boolean;
}

const roundingOf = ({ rounding }: Snapshot, { precision }: SparseSettings) =>
  precision === 'f32' ? F32_ROUNDING : rounding;
const needsSymmetry = ({ method }: SparseSettings) => method === 'cg' || method === 'minres';
const isCholesky = ({ preconditioner }: SparseSettings) => preconditioner === 'ic' || preconditioner === 'mic';

export function checkSuitability(snapshot: Snapshot, settings: SparseSettings): void {
  const { matrix, unit } = snapshot;
  const { method, preconditioner } = settings;
  const rounding = roundingOf(snapshot, settings);
  if (needsSymmetry(settings))
    checkSymmetry(matrix, unit, rounding, `Method '${method}'`, "Use 'bicgstab' or 'gmres'.");
  if (isCholesky(settings)) checkSymmetry(matrix, unit, rounding, `Preconditioner '${preconditioner}'`, "Use 'ilu'.");
  checkDiagonal(matrix, settings);
}

/** For 'auto', this is the plan of a matrix that is not factored. */
export function planSolve(snapshot: Snapshot, settings: SparseSettings, known: Circumstances = {}): Plan {
  const { matrix, rows, columns, spread } = snapshot;
  const rounding = roundingOf(snapshot, settings);
  const { method, preconditioner, restart } = settings;
  const uneven = spread > EVEN_SPREAD;
  if (method === 'lsqr' || rows !== columns) return { method: 'lsqr', preconditioner: 'none', uneven, height: 0 };
  const height = preconditioner === 'chebyshev' && findAsymmetry(matrix, rounding) ? skewness(matrix) : 0;
  if (method === 'auto' && restart === undefined && !findAsymmetry(matrix, rounding)) {
    const choice = chooseForSymmetric(matrix, preconditioner, known);
    if (choice) return { ...choice, uneven, height };
  }
  // A named method without a preconditioner stays the textbook one.
  const preconditioned = method === 'auto' || (preconditioner ?? 'none') !== 'none';
  const balances = uneven && preconditioned && !needsSymmetry(settings) && !isCholesky(settings);
  const balance = balances ? balanceRows(matrix) : undefined;
  if (method !== 'auto') return { method, preconditioner: preconditioner ?? 'none', uneven, balance, height };
  // By rows or by columns: either way, Jacobi's iteration contracts.
  const ratio = Math.min(radiusRatio(matrix), radiusRatio(transpose(balance?.matrix ?? matrix)));
  const usable = ratio <= WEAK && !matrix.diagonal.includes(0);
  const dominant = usable && ratio <= DOMINANT;
  const incomplete = () => (known.parallel && triangleDepth(matrix) > DEEPEST_TRIANGLE ? 'spai' : 'ilu');
  return {
    method: dominant && restart === undefined ? 'bicgstab' : 'gmres',
    preconditioner: preconditioner ?? (dominant ? 'jacobi' : usable ? incomplete() : known.regular ? 'spai' : 'none'),
    uneven,
    balance,
    height,
  };
}

function chooseForSymmetric(
  matrix: SquareMatrix,
  named: PreconditionerName | undefined,
  { regular, cycles, diffusive }: Circumstances,
): Pick<Plan, 'method' | 'preconditioner'> | undefined {
  if (!named && cycles && (diffusive || isDiffusive(matrix))) return { method: 'cg', preconditioner: 'amg' };
  const definite = mayBeDefinite(matrix);
  if (named || !regular) return definite ? { method: 'cg', preconditioner: named ?? 'jacobi' } : undefined;
  if (definite && !isNegativeOnConstants(matrix)) return { method: 'cg', preconditioner: 'jacobi' };
  return { method: 'minres', preconditioner: radiusRatio(matrix) <= WEAK ? 'jacobi' : 'spai' };
}

/** Symmetric and about diagonally dominant, with little of the diagonal's sign off the diagonal. */
export function isDiffusive(matrix: SquareMatrix): boolean {
  const { diagonal, values } = matrix;
  const sign = Math.sign(diagonal[0]);
  if (!diagonal.every((entry) => entry * sign > 0) || radiusRatio(matrix) > DIFFUSIVE_RATIO) return false;
  const alike = values.reduce((sum, value) => sum + Math.max(0, sign * value), 0);
  const opposite = values.reduce((sum, value) => sum + Math.max(0, -sign * value), 0);
  return alike <= opposite / 10 && !isNegativeOnConstants(matrix) && !findAsymmetry(matrix, F32_ROUNDING);
}

/** Whether 1·A·1 has the other sign than the diagonal, which proves a matrix such as −Δ − c indefinite. */
function isNegativeOnConstants({ diagonal, values }: SquareMatrix): boolean {
  const sum = (entries: Float64Array) => entries.reduce((total, entry) => total + entry, 0);
  return sum(values) / sum(diagonal) < -1 - F32_ROUNDING;
}

/** A diagonal of one sign, and no 2 × 2 principal minor that proves a symmetric matrix indefinite. */
function mayBeDefinite(matrix: SquareMatrix): boolean {
  const { diagonal } = matrix;
  if (!diagonal.every((entry) => entry * diagonal[0] > 0)) return false;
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
