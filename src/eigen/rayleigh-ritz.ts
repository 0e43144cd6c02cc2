// The best approximations to the least eigenpairs within a basis S, from a = Sᵀ·A·S and b = Sᵀ·M·S.
import { wholeDot } from '../dense/lines.js';
import { columnsOf, orthonormalBasis, range, scaled, times, type Columns } from './columns.js';
import { symmetricPairs } from './small-eigen.js';

export interface Projected {
  a: Columns;
  b: Columns;
}

export interface RitzOptions {
  /** The pairs to find. That many vectors at the head of the basis are independent; the others need not be. */
  count: number;
  /** Vectors at the very head that A maps to 0. They are orthogonal, and are returned as they are. */
  known?: number;
  /** A number below all eigenvalues, if the basis is better conditioned in the inner product of A − shift·M. */
  shift?: number;
  roundoff: number;
}

/** The vectors are coefficients for the basis, with yᵀ·b·y = 1. There are none if the head is not independent after all. */
export function rayleighRitz(
  { a, b }: Projected,
  options: RitzOptions,
): { values: number[]; vectors: Columns } | undefined {
  const { count, known = 0, roundoff } = options;
  // A shift close below a large eigenvalue cancels its digits.
  const cancellation = (j: number) =>
    options.shift ? Math.abs(options.shift / (a[j][j] / b[j][j] - options.shift)) : 0;
  const shift = cancellation(known) > 16 ? undefined : options.shift;
  const size = a.length;
  const nulls = range(known);
  // What is left of b once every vector is made orthogonal to the null vectors.
  const mass = columnsOf(size, size, (i, j) => nulls.reduce((sum, k) => sum - (b[k][i] * b[k][j]) / b[k][k], b[j][i]));
  const shifted = columnsOf(size, size, (i, j) => a[j][i] - (options.shift ?? 0) * mass[j][i]);
  const [inner, other] = shift === undefined ? [mass, shifted] : [shifted, mass.map((column) => scaled(column, -1))];

  // Errors of the projections may take half of the digits that tell the values apart, which slows no step.
  const mostGrowth = Math.max(16, (roundoff * Math.max(1, cancellation(count - 1))) ** -0.5);
  let indices = range(size - known, known);
  if (shift !== undefined) {
    const inMass = orthonormalBasis(mass, indices, mostGrowth);
    indices = indices.filter((index, n) => index < count || inMass[n]);
  }
  const candidates = orthonormalBasis(
    inner,
    indices,
    indices.length + known > count ? mostGrowth : 1 / (16 * roundoff),
  );
  if (!candidates.slice(0, count - known).every(Boolean)) {
    return options.shift === undefined ? undefined : rayleighRitz({ a, b }, { ...options, shift: undefined });
  }
  const basis = candidates.filter((vector) => vector !== undefined);
  const images = basis.map((vector) => times(other, vector));
  const reduced = columnsOf(basis.length, basis.length, (i, j) =>
    wholeDot(basis[Math.max(i, j)], images[Math.min(i, j)]),
  );
  const pairs = symmetricPairs(reduced, count - known)
    .vectors.slice(0, count - known)
    .map((coordinates) => {
      const y = times(basis, coordinates);
      const square = wholeDot(y, times(mass, y));
      const value = wholeDot(y, times(a, y)) / square;
      for (const k of nulls) y[k] = -wholeDot(b[k], y) / b[k][k];
      return { value, vector: scaled(y, square ** -0.5) };
    });
  return {
    values: [...nulls.map(() => 0), ...pairs.map(({ value }) => value)],
    vectors: [...columnsOf(size, known, (i, k) => +(i === k)), ...pairs.map(({ vector }) => vector)],
  };
}
