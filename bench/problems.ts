// Plain problems on the unit box whose discrete solution is known exactly, for benchmarks and tests.

/** Wave numbers and the amplitude of a sine mode. */
const MODES = [
  [1, 1, 1, 1],
  [2, 3, 1, 0.3],
  [7, 4, 3, 0.02],
];

/** A sum of the operator's own sine modes, with `exact` the solution of the discrete system. */
export function modalProblem(size: readonly number[]) {
  const [nx, ny, nz = 1] = size;
  const [rhs, exact] = [0, 1].map(() => new Float64Array(nx * ny * nz));
  for (const mode of MODES) {
    const sines = size.map((n, axis) =>
      Float64Array.from({ length: n }, (_, i) => (i < n - 1 ? Math.sin((Math.PI * mode[axis] * i) / (n - 1)) : 0)),
    );
    const discrete = size.reduce(
      (sum, n, axis) => sum + (2 * (n - 1) * Math.sin((Math.PI * mode[axis]) / (2 * n - 2))) ** 2,
      0,
    );
    for (let row = 0; row < ny * nz; row++) {
      const amplitude = mode[3] * sines[1][row % ny] * (sines[2]?.[Math.floor(row / ny)] ?? 1);
      for (let i = 0; i < nx; i++) {
        exact[i + nx * row] += amplitude * sines[0][i];
        rhs[i + nx * row] += discrete * amplitude * sines[0][i];
      }
    }
  }
  return { rhs, exact };
}
