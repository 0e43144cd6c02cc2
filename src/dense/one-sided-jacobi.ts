// Hestenes's one-sided Jacobi method on the host. It keeps small singular values accurate, since a rotation's error in
// a row is small beside that row (Demmel and Veselić).
import { unsupported } from '../base/errors.js';
import { UNIT_ROUNDOFF } from '../base/precision.js';
import type { Steps } from '../base/steps.js';
import { MOST_SWEEPS, NEGLIGIBLE_ROW } from './engine.js';
import { dot, identity, norm, transpose, wholeBlock } from './lines.js';
import { subtractProductInSteps } from './product.js';
import { diagonalise } from './tridiagonal-qr.js';

/** Rows are scaled up by this, so that the products of short ones do not vanish. */
const HEADROOM = 2 ** 480;
/** With this many rows, a head start saves time. */
const HEAD_START_ROWS = 48;

/** tan(θ/2) for the smaller θ with tan 2θ = twice / gap. */
export function halfTangent(gap: number, twice: number): number {
  const tangent = (gap < 0 ? -twice : twice) / (Math.abs(gap) + Math.hypot(gap, twice));
  return tangent / (1 + Math.sqrt(1 + tangent * tangent));
}

/** J·A with orthogonal rows, and J, for a square A whose largest entry is near 1. */
export function* orthogonaliseRows(a: Float64Array, size: number): Steps<[Float64Array, Float64Array], number> {
  const [start, rotation, settled] = yield* headStart(a, size);
  const rows = start.map((value) => value * HEADROOM);
  const squareOf = (i: number) => dot(rows, i * size, rows, i * size, size);
  const squares = Float64Array.from({ length: size }, (_, i) => squareOf(i));
  const least = (NEGLIGIBLE_ROW.f64 * HEADROOM) ** 2;
  const [fine, coarse] = [Math.max(2, Math.sqrt(size) / 4), 4 + Math.sqrt(size)].map(
    (factor) => factor * UNIT_ROUNDOFF.f64,
  );
  for (let sweep = 0, worst = 1; worst > coarse; sweep++) {
    if (sweep === MOST_SWEEPS) throw unsupported("Jacobi's method did not converge on this matrix.");
    // The rows that had no head start disturb the others, so they go first.
    const first = sweep < 2 ? settled : 0;
    worst = first > 0 ? 1 : 0;
    for (let p = 0; p < size - 1; p++) {
      for (let q = Math.max(p + 1, first); q < size; q++) {
        if (Math.min(squares[p], squares[q]) < least) continue;
        const product = dot(rows, p * size, rows, q * size, size);
        const cosine = Math.abs(product) / (Math.sqrt(squares[p]) * Math.sqrt(squares[q]));
        if (cosine <= fine) continue;
        worst = Math.max(worst, cosine);
        const tau = halfTangent(squares[q] - squares[p], 2 * product);
        turn(rows, p * size, q * size, size, tau);
        turn(rotation, p * size, q * size, size, tau);
        // The squares move apart by tan θ times the product. One that cancels is summed again.
        const shift = (2 * tau * product) / (1 - tau * tau);
        squares[p] = 2 * shift > squares[p] ? squareOf(p) : squares[p] - shift;
        squares[q] = -2 * shift > squares[q] ? squareOf(q) : squares[q] + shift;
      }
      squares[p] = squareOf(p);
      if (size > 64) yield 1 - 0.5 * 0.7 ** (sweep + p / size);
    }
  }
  return [rows.map((value) => value / HEADROOM), rotation];
}

/** Rutishauser's form of a rotation, whose rounding shrinks with the angle. */
function turn(values: Float64Array, p: number, q: number, length: number, tau: number): void {
  const sine = (2 * tau) / (1 + tau * tau);
  for (const end = (p + length) | 0; p < end; p = (p + 1) | 0, q = (q + 1) | 0) {
    const x = values[p];
    const y = values[q];
    values[p] = x - sine * (y + tau * x);
    values[q] = y + sine * (x - tau * y);
  }
}

/**
 * A first J·A and J from the eigenvectors of the leading rows' Gram matrix, and the number of those rows. Mixing them all
 * at once gives the shortest the error of the longest, so it takes only rows within a factor 8·size: about the method's
 * own error bound, in units of rounding.
 */
function* headStart(a: Float64Array, size: number): Steps<[Float64Array, Float64Array, number], number> {
  const [rows, rotation] = [a.slice(), identity(size)];
  let count = 0;
  for (let shortest = Infinity, longest = 0; count < size; count++) {
    const length = norm(a, count * size, size);
    [shortest, longest] = [Math.min(shortest, length), Math.max(longest, length)];
    if (longest >= 8 * size * shortest) break;
  }
  if (count < HEAD_START_ROWS) return [rows, rotation, 0];
  const [gram, block] = [new Float64Array(count * count), wholeBlock(a, size)];
  const square = { rows: count, columns: count, depth: size, transposed: true, band: 0 };
  yield* subtractProductInSteps(wholeBlock(gram, count), block, block, square);
  const { vectors } = yield* diagonalise(transpose(gram, count, count), count, 0.5);
  for (let i = 0; i < count; i++) for (let j = 0; j < count; j++) rotation[i * size + j] = vectors[j * count + i];
  const negated = wholeBlock(
    rotation.map((value) => -value),
    size,
  );
  rows.fill(0, 0, count * size);
  yield* subtractProductInSteps(wholeBlock(rows, size), negated, block, { rows: count, columns: size, depth: count });
  return [rows, rotation, count];
}
