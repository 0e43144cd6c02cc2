export interface Rule {
  /** Ascending, on [0, 1]. */
  nodes: number[];
  weights: number[];
}

/** Pₙ(x) and its derivative, by the three-term recurrence. */
function legendre(n: number, x: number): [number, number] {
  let [before, value] = [1, x];
  for (let k = 2; k <= n; k++) [before, value] = [value, ((2 * k - 1) * x * value - (k - 1) * before) / k];
  return [value, (n * (x * value - before)) / (x * x - 1)];
}

/** Newton's method doubles the digits of an estimate that has two or more. */
const NEWTON_STEPS = 5;

/** The rule of n points, which is exact up to degree 2n − 1. Its nodes are the roots of Pₙ. */
export function gaussLegendre(n: number): Rule {
  const roots = Array.from({ length: n }, (_, i) => {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const [value, slope] = legendre(n, x);
      x -= value / slope;
    }
    return x;
  });
  return {
    nodes: roots.map((x) => (1 + x) / 2),
    weights: roots.map((x) => 1 / ((1 - x * x) * legendre(n, x)[1] ** 2)),
  };
}
