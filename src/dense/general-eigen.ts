// The eigenproblem of any real matrix, on the host: balancing, the real Schur form, and back substitution for the vectors.
import { largestMagnitude, UNIT_ROUNDOFF } from '../base/precision.js';
import type { Steps } from '../base/steps.js';
import { balance } from './balance.js';
import { addMultiple, dot, norm, placeOfPeak, rotate, transpose, unitScale, wholeBlock } from './lines.js';
import { subtractProductInSteps } from './product.js';
import { reduceToSchur, type Schur } from './schur.js';

export interface GeneralEigen {
  values: Float64Array;
  /** A complex pair is adjacent, and the one with the positive part comes first. */
  imaginary: Float64Array;
  /**
   * Row by row, with a vector of unit length in each column. For a pair j and j + 1 the vectors are column j ± i·column
   * j + 1, and their largest entry is real, as in LAPACK.
   */
  vectors: Float64Array;
}

type Complex = [number, number];

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const minus = ([a, b]: Complex, [c, d]: Complex): Complex => [a - c, b - d];
const modulus = ([a, b]: Complex) => Math.hypot(a, b);

function over(x: Complex, y: Complex): Complex {
  const size = modulus(y);
  return times([x[0] / size, x[1] / size], [y[0] / size, -y[1] / size]);
}

/** A vector is scaled back when it grows past this, which it does where eigenvalues repeat. */
const LARGE = 2 ** 100;

export function* findGeneralEigen(original: Float64Array, size: number): Steps<GeneralEigen, number> {
  const scale = unitScale(largestMagnitude(original));
  const a = original.map((entry) => entry * scale);
  let found = yield* findPairs(a, size, true);
  // Balancing can also spoil the vectors, as for some Hessenberg matrices (Watkins).
  if (found.scaled && !(yield* hasSmallResiduals(a, size, found))) found = yield* findPairs(a, size, false);
  const [values, imaginary] = [found.values, found.imaginary].map((part) => part.map((value) => value / scale));
  return { values, imaginary, vectors: transpose(found.lines, size, size) };
}

interface Pairs extends Pick<Schur, 'values' | 'imaginary'> {
  lines: Float64Array;
  scaled: boolean;
}

function* findPairs(a: Float64Array, size: number, scaling: boolean): Steps<Pairs, number> {
  const { matrix, order, scales } = balance(a, size, scaling);
  const schur = yield* reduceToSchur(matrix, size);
  const { values, imaginary, z } = schur;
  const lines = new Float64Array(size * size);
  for (let j = 0; j < size; j += imaginary[j] ? 2 : 1) {
    const parts = vectorOfTriangle(schur, j);
    parts.forEach((x, part) => {
      for (let i = 0; i < size; i++) lines[(j + part) * size + order[i]] = scales[i] * dot(z, i * size, x, 0, x.length);
    });
    normalise(lines.subarray(j * size, (j + parts.length) * size), size);
    if (size > 64) yield;
  }
  return { values, imaginary, lines, scaled: scales.some((scale) => scale !== 1) };
}

/** Solves (T − λⱼ)·x = 0 upwards from row j. Returns the real part, and the imaginary one if λⱼ has one. */
function vectorOfTriangle({ t, values, imaginary }: Schur, j: number): Float64Array[] {
  const size = values.length;
  const lambda: Complex = [values[j], imaginary[j]];
  const end = j + (imaginary[j] ? 2 : 1);
  const [re, im] = [new Float64Array(end), new Float64Array(end)];
  re[j] = 1;
  if (imaginary[j]) im[j + 1] = imaginary[j] / t[j * size + j + 1];
  const least = Math.max(UNIT_ROUNDOFF.f64 * modulus(lambda), LARGE ** -4);
  const pivot = (value: Complex): Complex => (modulus(value) < least ? [least, 0] : value);
  const entry = (i: number, k: number): Complex => (i === k ? minus([values[i], 0], lambda) : [t[i * size + k], 0]);
  for (let known = j; known > 0;) {
    const rest = (i: number) => [re, im].map((x) => -dot(t, i * size + known, x, known, end - known)) as Complex;
    const last = known - 1;
    if (imaginary[last]) {
      // A 2 × 2 block, by elimination with complete pivoting.
      const at = placeOfPeak(
        [0, 1, 2, 3].map((k) => modulus(entry(last - (k >> 1), last - (k & 1)))),
        0,
        4,
      );
      const [p, q, otherRow, other] = [last - (at >> 1), last - (at & 1), last - 1 + (at >> 1), last - 1 + (at & 1)];
      const share = over(entry(otherRow, q), entry(p, q));
      const reduced = pivot(minus(entry(otherRow, other), times(share, entry(p, other))));
      const x = over(minus(rest(otherRow), times(share, rest(p))), reduced);
      [re[q], im[q]] = over(minus(rest(p), times(entry(p, other), x)), entry(p, q));
      [re[other], im[other]] = x;
    } else [re[last], im[last]] = over(rest(last), pivot(entry(last, last)));
    known -= imaginary[last] ? 2 : 1;
    const grown = Math.hypot(re[known], im[known], re[last], im[last]);
    if (grown > LARGE) for (const x of [re, im]) x.forEach((value, i) => (x[i] = value / grown));
  }
  return imaginary[j] ? [re, im] : [re];
}

/** `x` is a real vector, or a real part and then an imaginary one. */
function normalise(x: Float64Array, size: number): void {
  const length = norm(x, 0, x.length);
  x.forEach((value, i) => (x[i] = value / length));
  if (x.length === size) return;
  const moduli = x.subarray(size).map((im, i) => Math.hypot(x[i], im));
  const at = placeOfPeak(moduli, 0, size);
  rotate(x, 0, size, size, x[at] / moduli[at], -x[size + at] / moduli[at]);
  x[size + at] = 0;
}

function* hasSmallResiduals(a: Float64Array, size: number, { values, imaginary, lines }: Pairs): Steps<boolean> {
  const residuals = lines.map((value, at) => value * values[Math.floor(at / size)]);
  imaginary.forEach((part, j) => addMultiple(residuals, j * size, -part, lines, (j + Math.sign(part)) * size, size));
  const shape = { rows: size, columns: size, depth: size, transposed: true };
  yield* subtractProductInSteps(wholeBlock(residuals, size), wholeBlock(lines, size), wholeBlock(a, size), shape);
  return norm(residuals, 0, size * size) <= 8 * size * UNIT_ROUNDOFF.f64 * norm(a, 0, size * size);
}
