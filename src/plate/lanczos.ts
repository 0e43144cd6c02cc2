// For E = [0 C; Cᵀ 0] with ‖C‖ < 1 and quickly falling singular values, Lanczos finds E ≈ Q·T·Qᵀ in a few dozen
// steps, and then (I + E)⁻¹ ≈ I + Q·Θ·Qᵀ with Θ = (I + T)⁻¹ − I.

export interface InverseUpdate {
  /** The columns of Q. Column j is zero outside half j mod 2, and only that half is stored. */
  basis: Float64Array[];
  /** Θ, which is symmetric. */
  core: Float64Array[];
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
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
  for (let norm; (norm = Math.sqrt(dot(next, next))) > tolerance;) {
    if (basis.length > 0) offDiagonal.push(norm);
    const half = basis.length % 2;
    basis.push(next.map((value) => value / norm));
    next = couple(half, basis[basis.length - 1]);
    // Twice, because each step cancels nearly all of the vector.
    for (let pass = 0; pass < 2; pass++) {
      for (let j = 1 - half; j < basis.length; j += 2) {
        const earlier = basis[j];
        const share = dot(next, earlier);
        for (let i = 0; i < next.length; i++) next[i] -= share * earlier[i];
      }
    }
  }
  return { basis, core: basis.map((_, j) => coreColumn(offDiagonal, j)) };
}

/** Solves (I + T)·θ = −T·eⱼ, where T has a zero diagonal. */
function coreColumn(offDiagonal: number[], j: number): Float64Array {
  const last = offDiagonal.length;
  const column = new Float64Array(last + 1);
  const pivots = new Float64Array(last + 1).fill(1);
  if (j > 0) column[j - 1] = -offDiagonal[j - 1];
  if (j < last) column[j + 1] = -offDiagonal[j];
  for (let i = 0; i < last; i++) {
    const ratio = offDiagonal[i] / pivots[i];
    pivots[i + 1] -= ratio * offDiagonal[i];
    column[i + 1] -= ratio * column[i];
  }
  column[last] /= pivots[last];
  for (let i = last - 1; i >= 0; i--) column[i] = (column[i] - offDiagonal[i] * column[i + 1]) / pivots[i];
  return column;
}
