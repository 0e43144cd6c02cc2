/**
 * A problem on the unit square whose discrete solution is known: a sum of eigenvectors of the five-point operator,
 * from the smoothest to the roughest, each with the same share of the load.
 */
export function sineModes(n) {
  const modes = [1, 2, 7, 30, Math.floor(n / 3), n - 2].map((p, i, all) => [p, all[i && (i % 5) + 1]]);
  const eigenvalue = (p) => (2 * (n - 1) * Math.sin((Math.PI * p) / (2 * n - 2))) ** 2;
  const wave = (p) => Array.from({ length: n }, (_, i) => Math.sin((Math.PI * ((p * i) % (2 * n - 2))) / (n - 1)));
  const [rhs, exact] = [0, 1].map(() => new Float64Array(n * n));
  for (const [p, q] of modes) {
    const [alongX, alongY, divisor] = [wave(p), wave(q), eigenvalue(p) + eigenvalue(q)];
    for (let at = 0; at < n * n; at++) {
      const value = alongX[at % n] * alongY[Math.floor(at / n)];
      rhs[at] += value;
      exact[at] += value / divisor;
    }
  }
  return { grid: { size: [n, n] }, rhs, exact };
}
