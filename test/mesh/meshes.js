// Small meshes for tests, and what measures an error on them.

/**
 * n × n squares, each halved, and moved by `map`. `jitter` shifts the inner points by up to that share of a square.
 * Half of the triangles turn clockwise. Squares whose centre fails `keep` are left out, but their points stay.
 */
export function squareMesh(n, { jitter = 0, map = (x, y) => [x, y], keep = () => true } = {}) {
  const at = (i, j) => i + (n + 1) * j;
  const points = new Float64Array(2 * (n + 1) ** 2);
  const shift = (i, seed) => ((2 * i) % n === 0 ? 0 : jitter * Math.sin(1e3 * seed));
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i <= n; i++) {
      const seed = at(i, j) ** 1.3;
      points.set(map((i + shift(i, seed)) / n, (j + shift(j, seed + 0.5)) / n), 2 * at(i, j));
    }
  }
  const triangles = [];
  const regions = { west: [], east: [] };
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      if (!keep((i + 0.5) / n, (j + 0.5) / n)) continue;
      const [a, b, c, d] = [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)];
      regions[2 * i < n ? 'west' : 'east'].push(triangles.length / 3, triangles.length / 3 + 1);
      triangles.push(...((i * i + j) % 3 ? [a, b, c, a, d, c] : [a, b, d, b, d, c]));
    }
  }
  const line = (point) => Uint32Array.from({ length: 2 * n }, (_, k) => point((k + 1) >> 1));
  return {
    points,
    triangles: Uint32Array.from(triangles),
    edges: {
      left: line((k) => at(0, k)),
      right: line((k) => at(n, k)),
      bottom: line((k) => at(k, 0)),
      top: line((k) => at(k, n)),
      middle: line((k) => at(n >> 1, k)),
    },
    regions: { west: Uint32Array.from(regions.west), east: Uint32Array.from(regions.east) },
  };
}

/** The unit disc, as the image of a square whose rings of squares become circles. */
export const discMesh = (n) =>
  squareMesh(n, {
    map(s, t) {
      const [x, y] = [2 * s - 1, 2 * t - 1];
      const factor = Math.max(Math.abs(x), Math.abs(y)) / (Math.hypot(x, y) || 1);
      return [factor * x, factor * y];
    },
  });

export const atNodes = ({ nodes }, f) =>
  Float64Array.from({ length: nodes.length / 2 }, (_, node) => f(nodes[2 * node], nodes[2 * node + 1]));

/** By Gauss's rule of 3 × 3 points on each triangle, as a square with one side drawn together. */
export async function l2Error(solver, { points, triangles }, solution, exact) {
  const rule = [-1, 0, 1].map((k) => [0.5 + k * Math.sqrt(0.15), k ? 5 / 18 : 4 / 9]);
  const [places, weights] = [[], []];
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => points.subarray(2 * triangles[at + k], 2 * triangles[at + k] + 2));
    const twiceArea = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
    for (const [s, along] of rule) {
      for (const [t, across] of rule) {
        places.push([0, 1].map((axis) => a[axis] + s * (b[axis] - a[axis] + t * (c[axis] - b[axis]))));
        weights.push(twiceArea * s * along * across);
      }
    }
  }
  const values = await solver.sample(solution, places);
  return Math.sqrt(weights.reduce((sum, weight, n) => sum + weight * (values[n] - exact(...places[n])) ** 2, 0));
}

export const held = (value) => ({ type: 'dirichlet', value });
