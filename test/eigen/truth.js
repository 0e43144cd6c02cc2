// Eigenproblems whose answers are known, and measures of a result against them.
import { symmetricEigenWithMass } from '../../src/dense/small.js';
import { denseSystem } from '../discretisation/dense-reference.js';
import { randomProblem } from '../discretisation/random-problems.js';
import { multiply } from '../sparse/matrices.js';
import { seededRandom } from '../support/numbers.js';

export const ascending = (values) => Array.from(values).sort((a, b) => a - b);

/** The `count` values nearest to `near`, ascending. */
export const nearest = (values, near, count) =>
  ascending(
    ascending(values)
      .sort((a, b) => Math.abs(a - near) - Math.abs(b - near))
      .slice(0, count),
  );

/** Of −δ² on a unit box with held sides and this many nodes along each axis. `modes` bounds those along an axis. */
export function boxSpectrum(size, modes = Infinity) {
  const along = (n) =>
    Array.from(
      { length: Math.min(modes, n - 2) },
      (_, m) => (2 * (n - 1) * Math.sin((Math.PI * (m + 1)) / (2 * (n - 1)))) ** 2,
    );
  return ascending(size.reduce((sums, n) => sums.flatMap((sum) => along(n).map((value) => sum + value)), [0]));
}

/** Of fivePoint(nx, ny). */
export function fivePointSpectrum(nx, ny) {
  const along = (n) => Array.from({ length: n }, (_, m) => 4 * Math.sin((Math.PI * (m + 1)) / (2 * n + 2)) ** 2);
  return ascending(along(nx).flatMap((x) => along(ny).map((y) => x + y)));
}

/** The largest error of a value relative to itself, or to `floor` if that is larger. */
export const valueError = (values, exact, floor = 0) =>
  values.length === exact.length
    ? Math.max(
        ...exact.map((value, j) =>
          values[j] === value ? 0 : Math.abs(values[j] - value) / Math.max(Math.abs(value), floor),
        ),
      )
    : Infinity;

export const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The largest entry of XᵀM·X − I. */
export function orthonormalityError(vectors, weigh = (x) => x) {
  const images = vectors.map((x) => weigh(Float64Array.from(x)));
  return Math.max(...vectors.flatMap((x, i) => images.map((image, j) => Math.abs(dot(x, image) - (i === j)))));
}

/** The largest ‖A·x − λ·M·x‖₂ / ‖M·x‖₂ of a result, complex pairs included. */
export function residualOf(matrix, { values, imaginary, vectors }, mass) {
  const weigh = (x) => (mass ? multiply(mass, x) : x);
  const residuals = Array.from(values, (a, j) => {
    const b = imaginary?.[j] ?? 0;
    const [u, v] =
      b > 0
        ? [vectors[j], vectors[j + 1]]
        : b < 0
          ? [vectors[j - 1], vectors[j].map((x) => -x)]
          : [vectors[j], vectors[j].map(() => 0)];
    const [mu, mv] = [weigh(u), weigh(v)];
    const r = multiply(matrix, u).map((value, i) => value - a * mu[i] + b * mv[i]);
    const s = multiply(matrix, v).map((value, i) => value - a * mv[i] - b * mu[i]);
    return Math.sqrt((dot(r, r) + dot(s, s)) / (dot(mu, mu) + dot(mv, mv)));
  });
  return Math.max(...residuals);
}

/** A seeded grid problem with options for findModes, and `errorsOf` a result against a dense eigensolver. */
export function randomModeProblem(seed) {
  const random = seededRandom(seed + 1000);
  const { problem } = randomProblem(seed);
  if (random() < 0.25)
    Object.assign(problem, { coefficient: 2, reaction: seed % 2, fixed: undefined, solid: undefined });
  const { A, unknowns, volumes, held } = denseSystem(problem, 0);
  const n = unknowns.length;
  if (n === 0) return undefined;
  const density = random() < 0.5 ? 3 : held.map(() => 0.2 + 3 * random());
  const cell = problem.grid.size.reduce((volume, points, axis) => {
    const { spacing, domain, centering } = problem.grid;
    const periodic = problem.boundary[`${'xyz'[axis]}Min`].type === 'periodic';
    const [min, max] = domain?.[axis] ?? [0, 1];
    return (
      volume * (spacing?.[axis] ?? spacing ?? (max - min) / (centering === 'cell' || periodic ? points : points - 1))
    );
  }, 1);
  const masses = unknowns.map(({ index }, row) => volumes[row] * (density[index] ?? density));
  const stiffness = Float64Array.from(A.flatMap((row, i) => Array.from(row, (entry) => entry * volumes[i])));
  const mass = new Float64Array(n * n).map((_, at) => (at % (n + 1) ? 0 : masses[at % n]));
  const { values } = symmetricEigenWithMass(stiffness, mass, n);
  const top = Math.max(values[n - 1], 1);
  const count = random() < 0.2 && n < 40 ? n : 1 + Math.floor(random() * Math.min(n, 12));
  const near = [undefined, undefined, values[Math.floor(random() * n)], 1.2 * top * random()][Math.floor(4 * random())];

  function errorsOf(result) {
    const distances = (list) => ascending(Array.from(list, (value) => Math.abs(value - (near ?? 0))));
    const vectors = result.vectors.map((u) => Float64Array.from(unknowns, ({ index }) => u[index]));
    const residuals = vectors.map((x, j) => {
      const r = x.map((_, i) => dot(stiffness.subarray(i * n, i * n + n), x) / masses[i] - result.values[j] * x[i]);
      return Math.sqrt(dot(r, r) / dot(x, x)) / top;
    });
    const outside = result.vectors.map((u, j) => Math.abs(dot(u, u) / dot(vectors[j], vectors[j]) - 1));
    return {
      values: valueError(distances(result.values), distances(values).slice(0, count), Math.max(near ?? 0, 1e-3 * top)),
      vectors: Math.max(
        ...residuals,
        ...outside,
        orthonormalityError(vectors, (x) => x.map((value, i) => value * masses[i] * cell)),
      ),
    };
  }
  return { problem, options: { count, near, density }, unknowns: n, errorsOf };
}
