/** A vector with less than this length outside the span lies in it. Those that are added have lengths near 1. */
export const IN_SPAN = 1e-9;

/** An orthonormal basis that grows by Gram-Schmidt. */
export class Span {
  readonly basis: number[][];

  constructor(basis: number[][] = []) {
    this.basis = [...basis];
  }

  /** The part of a vector that is orthogonal to the span. */
  remainder(vector: number[]): number[] {
    const rest = [...vector];
    for (const q of this.basis) {
      const overlap = q.reduce((sum, value, n) => sum + value * rest[n], 0);
      for (let n = 0; overlap !== 0 && n < rest.length; n++) rest[n] -= overlap * q[n];
    }
    return rest;
  }

  distance(vector: number[]): number {
    return Math.hypot(...this.remainder(vector));
  }

  /** Whether the span grew. */
  add(vector: number[]): boolean {
    if (this.basis.length === vector.length || this.distance(vector) <= IN_SPAN) return false;
    // The second pass takes out the rounding of the first.
    const rest = this.remainder(this.remainder(vector));
    const length = Math.hypot(...rest);
    this.basis.push(rest.map((value) => value / length));
    return true;
  }
}
