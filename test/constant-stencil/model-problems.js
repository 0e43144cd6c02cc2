// Published model problems on the unit square, and an exact solver that shares nothing with the library.
const { PI, sin } = Math;

export const sine = {
  rhs: (x, y) => 13 * PI ** 2 * sin(2 * PI * x) * sin(3 * PI * y),
  exact: (x, y) => sin(2 * PI * x) * sin(3 * PI * y),
};
export const polynomial = {
  rhs: (x, y) => -((x - 1) ** 3) * (42 * x * x - 24 * x + 2) * y * (y - 1) - 2 * x * x * (x - 1) ** 5,
  exact: (x, y) => (x - 1) ** 5 * x * x * y * (y - 1),
};
export const quartic = {
  rhs: (x, y) => 2 * ((1 - 6 * x * x) * y * y * (1 - y * y) + (1 - 6 * y * y) * x * x * (1 - x * x)),
  exact: (x, y) => (x ** 2 - x ** 4) * (y ** 4 - y ** 2),
};
export const paraboloid = {
  rhs: -4,
  exact: (x, y) => x * x + y * y,
  boundary: { type: 'dirichlet', value: (x, y) => x * x + y * y },
};

export const tabulate = ([nx, ny], field) =>
  Float64Array.from({ length: nx * ny }, (_, at) => field((at % nx) / (nx - 1), Math.floor(at / nx) / (ny - 1)));

/** Sine sums along x; the result is transposed. */
function sineSums(values, n, lines) {
  const table = Float64Array.from({ length: 2 * n - 2 }, (_, m) => sin((PI * m) / (n - 1)));
  const sums = new Float64Array(values.length);
  for (let line = 0; line < lines; line++) {
    for (let k = 1; k < n - 1; k++) {
      let sum = 0;
      for (let i = 1; i < n - 1; i++) sum += values[i + n * line] * table[(i * k) % table.length];
      sums[line + lines * k] = sum;
    }
  }
  return sums;
}

/** The discrete solution for any right-hand side and zero boundary values, in O(n³). */
export function solveExactly([nx, ny], rhs) {
  const eigenvalue = (k, n) => (2 * (n - 1) * sin((PI * k) / (2 * n - 2))) ** 2;
  const modes = sineSums(sineSums(rhs, nx, ny), ny, nx).map(
    (value, at) =>
      value && (4 * value) / ((nx - 1) * (ny - 1) * (eigenvalue(at % nx, nx) + eigenvalue(Math.floor(at / nx), ny))),
  );
  return sineSums(sineSums(modes, nx, ny), ny, nx);
}

/** ‖f − Au‖₂ over the interior. */
export function residualNorm([nx, ny], rhs, u) {
  let sum = 0;
  for (let j = 1; j < ny - 1; j++) {
    for (let at = 1 + nx * j; at < nx * (j + 1) - 1; at++) {
      const applied =
        (u[at] - u[at - 1] + (u[at] - u[at + 1])) * (nx - 1) ** 2 +
        (u[at] - u[at - nx] + (u[at] - u[at + nx])) * (ny - 1) ** 2;
      sum += (rhs[at] - applied) ** 2;
    }
  }
  return Math.sqrt(sum);
}
