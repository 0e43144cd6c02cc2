// For E = [0 C; Cᵀ 0] with ‖C‖ < 1 and quickly falling singular values, Lanczos finds E ≈ Q·T·Qᵀ in a few dozen
// steps, and then (I + E)⁻¹ ≈ I + Q·Θ·Qᵀ with Θ = (I + T)⁻¹ − I.
import { addMultiple, dot, identity } from '../dense/lines.js';
import { luSolver } from '../dense/small.js';

export interface InverseUpdate {
  /** The columns of Q. Column j is zero outside half j mod 2, and only that half is stored. */
  basis: Float64Array[];
  /** Θ, which is symmetric. */
  core: Float64Array[];
}

/** `couple(half, v)` applies E to a vector in that half, and returns the other half. The first has `length` values. */
export function invertCoupling(
  length: number,
  couple: (half: number, vector: Float64Array) => Float64Array,
  tolerance: number,
): InverseUpdate {
  const basis: Float64Array[] = [];
  const offDiagonal: number[] = [];
  // A chirp has a share in every singular vector, and makes the set-up repeatable.
  let next: Float64Array = Float64Array.from({ length }, (_, i) => Math.cos(i * i));
  for (let norm; (norm = Math.sqrt(dot(next, 0, next, 0, next.length))) > tolerance;) {
    if (basis.length > 0) offDiagonal.push(norm);
    const half = basis.length % 2;
    basis.push(next.map((value) => value / norm));
    next = couple(half, basis[basis.length - 1]);
    // Twice, because each step cancels nearly all of the vector.
    for (let pass = 0; pass < 2; pass++) {
      for (let j = 1 - half; j < basis.length; j += 2) {
        addMultiple(next, 0, -dot(next, 0, basis[j], 0, next.length), basis[j], 0, next.length);
      }
    }
  }
  return { basis, core: basis.length > 0 ? coreOf(offDiagonal) : [] };
}

/** Solves (I + T)·Θ = −T, where T has a zero diagonal. */
function coreOf(offDiagonal: number[]): Float64Array[] {
  const size = offDiagonal.length + 1;
  const matrix = identity(size);
  offDiagonal.forEach((entry, i) => (matrix[i * size + i + 1] = matrix[(i + 1) * size + i] = entry));
  const solve = luSolver(matrix, size)!;
  const columnOfT = (j: number) => matrix.slice(j * size, (j + 1) * size).fill(0, j, j + 1);
  return Array.from({ length: size }, (_, j) => solve(columnOfT(j)).map((value) => -value));
}
