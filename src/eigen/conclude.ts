// A Krylov method knows its residuals only for the transformed operator. These are the true ones, of A·x = λ·M·x.
import { wholeDot } from '../dense/lines.js';
import { addMultiple, range, scaled } from './columns.js';
import { LIMIT } from './judge.js';
import { krylovTolerance } from './krylov.js';
import { massOf, product } from './matrices.js';
import { prepareResiduals } from './residuals.js';
import { pairOrder, picked } from './small-eigen.js';
import type { Block } from './space.js';
import { ritzVectors } from './subspace.js';
import type { Found, Search, Workshop } from './workshop.js';

type Conclusion = Omit<Found, 'status' | 'iterations'> & { accurate: boolean };
type Complex = [real: number, imaginary: number];

/** By so much may the true residual exceed the tolerance, which held for another operator. */
const SLACK = 100;

/** The values are the Ritz values of A itself, whose errors are of second order. */
export async function concludeSymmetric(
  workshop: Workshop,
  search: Search,
  given: Block,
  estimates: Complex[],
): Promise<Conclusion> {
  const { space, pencil, roundoff } = workshop;
  const { count, precision } = search;
  const [x, image] = range(2).map(() => space.block(count, 'modes'));
  const expected = estimates.map(([value]) => value).sort((a, b) => a - b);
  const ritz = await ritzVectors(workshop, given, image, x, count);
  const values = ritz ?? expected;
  const { sizes } = await prepareResiduals(workshop)(x, values, range(count).fill(1), image, given);
  await space.collect();
  const residuals = sizes();
  const nulls = pencil.nullVectors?.(count).length ?? 0;

  // The factor's entries were rounded, which at a high contrast makes it that of another problem.
  const allowed = Math.max(LIMIT[precision], search.tolerance ?? 0) * Math.max(...values.map(Math.abs));
  const vanishes = (j: number) =>
    Math.max(values[j], Math.abs(expected[j])) <= roundoff * SLACK * residuals[j].size && nulls > j;
  const agrees = (j: number) => Math.abs(values[j] - expected[j]) <= allowed || vanishes(j);
  // One huge row makes any backward error small, so the rows are also judged each by its own size.
  const tolerance = SLACK * krylovTolerance(search);
  const accurate = residuals.every(
    ({ backward, rowwise }, j) =>
      backward <= tolerance && (pencil.differences ? agrees(j) : rowwise <= Math.max(tolerance, LIMIT[precision])),
  );
  const vectors = await space.read(x, count);
  return {
    values: values.map((value, j) => (vanishes(j) ? 0 : value)),
    vectors,
    residuals: residuals.map(({ backward }) => backward),
    accurate: accurate && !!ritz,
  };
}

/** On the host. The vectors get length 1, and the pairs are put in order of modulus. */
export async function concludeGeneral(
  { space, pencil, norms }: Workshop,
  search: Search,
  x: Block,
  eigenvalues: Complex[],
): Promise<Conclusion> {
  const vectors = await space.read(x, eigenvalues.length);
  const [values, imaginary] = [0, 1].map((part) => eigenvalues.map((value) => value[part]));
  const residuals: number[] = [];
  for (let j = 0; j < values.length; j = residuals.length) {
    const complex = imaginary[j] !== 0;
    // Inversion conjugates, and the positive part is to come first.
    const sign = Math.sign(imaginary[j]);
    const [u, v] = normalised(vectors[j], scaled(vectors[complex ? j + 1 : j], sign));
    const [a, b] = [values[j], Math.abs(imaginary[j])];
    const [[r, s], [mu, mv]] = [pencil.stiffness(), massOf(pencil)].map((matrix) => [
      product(matrix, u),
      product(matrix, v),
    ]);
    // r + i·s = A·(u + i·v) − (a + i·b)·M·(u + i·v)
    addMultiple(r, -a, mu);
    addMultiple(r, b, mv);
    addMultiple(s, -a, mv);
    addMultiple(s, -b, mu);
    const residual =
      Math.sqrt(wholeDot(r, r) + wholeDot(s, s)) / (norms.stiffness + Math.hypot(a, b) * norms.mass || 1);
    [vectors[j], imaginary[j], residuals[j]] = [u, b, residual];
    if (complex) [vectors[j + 1], imaginary[j + 1], residuals[j + 1]] = [v, -b, residual];
  }
  // A pair that `count` splits stays last, so that only its second vector is left over.
  const split = values.length > search.count ? values.length - 2 : values.length;
  const whole = pairOrder({ values: values.slice(0, split), imaginary }, Math.hypot);
  const order = [...whole, ...range(values.length - split, split)];
  return {
    ...picked({ values, imaginary, vectors }, order),
    residuals: order.map((j) => residuals[j]),
    accurate: residuals.every((residual) => residual <= SLACK * krylovTolerance(search)),
  };
}

/** u + i·v times the complex number that gives it length 1 and makes its largest entry real and positive. */
function normalised(u: Float64Array, v: Float64Array): [Float64Array, Float64Array] {
  const squares = u.map((value, i) => value * value + v[i] * v[i]);
  const peak = squares.reduce((best, square, i) => (square > squares[best] ? i : best), 0);
  const factor = 1 / Math.sqrt(squares[peak] * (wholeDot(u, u) + wholeDot(v, v)));
  const [c, s] = [factor * u[peak], -factor * v[peak]];
  return [u.map((value, i) => c * value - s * v[i]), v.map((value, i) => c * value + s * u[i])];
}
