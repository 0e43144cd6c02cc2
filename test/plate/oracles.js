// Outside truth for plates: the 13-point system solved densely, and the series of Navier and Lévy.

export const SIDES = ['xMin', 'xMax', 'yMin', 'yMax'];

/** Side i of SIDES is clamped where bit i of `mask` is set. */
export const edgesOf = (mask) =>
  Object.fromEntries(SIDES.map((side, bit) => [side, (mask >> bit) & 1 ? 'clamped' : 'simply-supported']));

/** Calls visit(index, coefficient) for the terms of ∇⁴w at the unknown (i, j). */
function eachTerm({ size: [nx, ny], spacing: [hx, hy] }, edges, i, j, visit) {
  const reflect = (at, n, lower, upper) => {
    const sign = (edge) => (edge === 'clamped' ? 1 : -1);
    return at < 0 ? [1, sign(lower)] : at === n ? [n - 2, sign(upper)] : [at, at % (n - 1) ? 1 : 0];
  };
  const term = (di, dj, coefficient) => {
    const [x, signX] = reflect(i + di, nx, edges.xMin, edges.xMax);
    const [y, signY] = reflect(j + dj, ny, edges.yMin, edges.yMax);
    if (signX * signY) visit(x + nx * y, signX * signY * coefficient);
  };
  [1, -4, 6, -4, 1].forEach((weight, at) => {
    term(at - 2, 0, weight / hx ** 4);
    term(0, at - 2, weight / hy ** 4);
  });
  [1, -2, 1].forEach((a, di) => [1, -2, 1].forEach((b, dj) => term(di - 1, dj - 1, (2 * a * b) / (hx * hy) ** 2)));
}

function eachUnknown({ size: [nx, ny] }, visit) {
  for (let j = 1; j < ny - 1; j++) for (let i = 1; i < nx - 1; i++) visit(i, j, i + nx * j);
}

/** ∇⁴w at the unknowns, and 0 on the edges. The grid is given by size and spacing. */
export function biharmonic(grid, edges, w) {
  const result = new Float64Array(w.length);
  eachUnknown(grid, (i, j, at) => eachTerm(grid, edges, i, j, (index, weight) => (result[at] += weight * w[index])));
  return result;
}

/** Solves ∇⁴w = q by Gaussian elimination. */
export function denseDeflection(grid, edges, q) {
  const n = q.length;
  const rows = Array.from({ length: n }, () => new Float64Array(n + 1));
  eachUnknown(grid, (i, j, at) => {
    eachTerm(grid, edges, i, j, (index, weight) => (rows[at][index] += weight));
    rows[at][n] = q[at];
  });
  rows.forEach((pivot, at) => {
    pivot[at] ||= 1;
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[at] / pivot[at];
      if (factor) for (let column = at; column <= n; column++) row[column] -= factor * pivot[column];
    }
  });
  return Float64Array.from(rows, (row, at) => row[n] / row[at]);
}

/** A simply supported a × b plate with D = 1 under a uniform load of 1: w and its second derivatives at (x, y). */
export function navier(a, b, x, y) {
  const sums = { w: 0, xx: 0, yy: 0, xy: 0 };
  for (let m = 1; m < 600; m += 2) {
    for (let n = 1; n < 600; n += 2) {
      const [alpha, beta] = [(m * Math.PI) / a, (n * Math.PI) / b];
      const amplitude = 16 / (Math.PI ** 2 * m * n * (alpha ** 2 + beta ** 2) ** 2);
      const term = amplitude * Math.sin(alpha * x) * Math.sin(beta * y);
      sums.w += term;
      sums.xx -= alpha ** 2 * term;
      sums.yy -= beta ** 2 * term;
      sums.xy += alpha * beta * amplitude * Math.cos(alpha * x) * Math.cos(beta * y);
    }
  }
  return sums;
}

/** The same plate's deflection with yMin clamped, and yMax too if `both`. */
export function levy(a, b, x, y, both) {
  let w = 0;
  for (let m = 1; m < 100; m += 2) {
    const alpha = (m * Math.PI) / a;
    // Y = 1 + (c₀ + c₁·s)·e⁻ˢ + (c₂ + c₃·t)·e⁻ᵗ, with s and t the distances from the two edges times alpha.
    const fromEdge = (s, order) => [(-1) ** order * Math.exp(-s), (-1) ** order * (s - order) * Math.exp(-s)];
    const basis = (at, order) => [
      ...fromEdge(alpha * at, order),
      ...fromEdge(alpha * (b - at), order).map((value) => (-1) ** order * value),
    ];
    const rows = [
      [...basis(0, 0), -1],
      [...basis(0, 1), 0],
      [...basis(b, 0), -1],
      [...basis(b, both ? 1 : 2), 0],
    ];
    rows.forEach((pivot, at) => {
      for (const row of rows.filter((other) => other !== pivot)) {
        const factor = row[at] / pivot[at];
        pivot.forEach((value, column) => (row[column] -= factor * value));
      }
    });
    const shape = basis(y, 0).reduce((sum, value, at) => sum + (value * rows[at][4]) / rows[at][at], 1);
    w += (4 / (m * Math.PI * alpha ** 4)) * shape * Math.sin(alpha * x);
  }
  return w;
}

/**
 * Lévy's series for the unit square under q = D = 1 with ν = 0.3, simply supported at x = 0 and 1 and free at y = 0 and 1:
 * the deflection, two moments and the shears. A term is (p + A·cosh ku + B·ku·sinh ku)·sin kx, with u = y − ½.
 */
export function levyFree(x, y) {
  const nu = 0.3;
  // The shear of the strip solution converges slowly as a series, so it is taken in closed form.
  const sums = { w: 0, xx: 0, xy: 0, x: 0.5 - x, y: 0 };
  for (let m = 1; m < 200; m += 2) {
    const k = m * Math.PI;
    const [p, h, t] = [4 / k ** 5, k / 2, k * (y - 0.5)];
    const B = (nu * p * Math.sinh(h)) / ((3 + nu) * Math.sinh(h) * Math.cosh(h) - (1 - nu) * h);
    const A = B * ((1 + nu) / (1 - nu) - h / Math.tanh(h));
    const [cosh, sinh, sin, cos] = [Math.cosh(t), Math.sinh(t), Math.sin(k * x), Math.cos(k * x)];
    const shape = A * cosh + B * t * sinh;
    sums.w += (p + shape) * sin;
    sums.xx += k * k * (p + shape - nu * (shape + 2 * B * cosh)) * sin;
    sums.xy -= (1 - nu) * k * k * ((A + B) * sinh + B * t * cosh) * cos;
    sums.x -= 2 * B * k ** 3 * cosh * cos;
    sums.y -= 2 * B * k ** 3 * sinh * sin;
  }
  return sums;
}
