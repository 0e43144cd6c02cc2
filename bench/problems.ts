// Plain problems on the unit box whose discrete solution is known exactly, for benchmarks and tests.

/** Wave numbers and the amplitude of a sine mode. */
const MODES = [
  [1, 1, 1, 1],
  [2, 3, 1, 0.3],
  [7, 4, 3, 0.02],
];

/** A sum of the operator's own sine modes. `discretisationError` is a lower bound on the largest one that they have. */
export function modalProblem(size: readonly number[]) {
  const [nx, ny, nz = 1] = size;
  const [rhs, exact] = [0, 1].map(() => new Float64Array(nx * ny * nz));
  let discretisationError = 0;
  for (const mode of MODES) {
    const sines = size.map((n, axis) =>
      Float64Array.from({ length: n }, (_, i) => (i < n - 1 ? Math.sin((Math.PI * mode[axis] * i) / (n - 1)) : 0)),
    );
    const discrete = size.reduce((sum, n, axis) => sum + (2 * (n - 1) * Math.sin((Math.PI * mode[axis]) / (2 * n - 2))) ** 2, 0);
    const continuous = size.reduce((sum, _, axis) => sum + (Math.PI * mode[axis]) ** 2, 0);
    discretisationError = Math.max(discretisationError, mode[3] * (1 - discrete / continuous));
    for (let row = 0; row < ny * nz; row++) {
      const amplitude = mode[3] * sines[1][row % ny] * (sines[2]?.[Math.floor(row / ny)] ?? 1);
      for (let i = 0; i < nx; i++) {
        exact[i + nx * row] += amplitude * sines[0][i];
        rhs[i + nx * row] += discrete * amplitude * sines[0][i];
      }
    }
  }
  return { rhs, exact, discretisationError };
}

/** max|actual − exact| / max|exact| */
export function errorOf(actual: ArrayLike<number>, exact: ArrayLike<number>): number {
  let [difference, size] = [0, 0];
  for (let i = 0; i < exact.length; i++) {
    difference = Math.max(difference, Math.abs(actual[i] - exact[i]));
    size = Math.max(size, Math.abs(exact[i]));
  }
  return difference / size;
}
