// Problems round an ellipsoid whose solutions are known.
import { createPoissonSolver } from 'gridsolve';

export const BODIES = { disc: [0.25, 0.25], ellipse: [0.33, 0.17], sphere: [0.27, 0.27, 0.27] };
export const CONDITIONS = ['dirichlet', 'neumann', 'robin', 'floating'];
const CENTRE = [0.51, 0.487, 0.503];

const wave = (x, y, z) => Math.sin(2 * x + 0.3) * Math.exp(y) * Math.cos(z);
const slopes = (x, y, z) => [
  2 * Math.cos(2 * x + 0.3) * Math.exp(y) * Math.cos(z) + 2 * x,
  wave(x, y, z),
  -wave(x, y, z) * Math.tan(z),
];

/** `level` is no true distance. */
export function roundBody(radii, type) {
  const level = (...p) => radii.reduce((sum, radius, axis) => sum + ((p[axis] - CENTRE[axis]) / radius) ** 2, -1);
  if (type === 'floating') {
    // u is constant on the surface, and its flux follows from the divergence theorem.
    const laplacian = radii.reduce((sum, radius) => sum + 2 / radius ** 2, 0);
    const volume = radii.reduce((product, radius) => product * radius, (radii.length === 2 ? 1 : 4 / 3) * Math.PI);
    const exact = (x, y, z) => 2 + (level(x, y, z) * (1 + x - CENTRE[0])) / 10;
    const rhs = (x) => -(laplacian * (1 + x - CENTRE[0]) + (4 * (x - CENTRE[0])) / radii[0] ** 2) / 10;
    return pose(level, exact, rhs, { type, flux: (-laplacian * volume) / 10 });
  }
  const exact = (x, y, z) => wave(x, y, z) + x * x;
  const flux = (...p) => {
    const inward = radii.map((radius, axis) => (CENTRE[axis] - p[axis]) / radius ** 2);
    return inward.reduce((sum, part, axis) => sum + part * slopes(...p)[axis], 0) / Math.hypot(...inward);
  };
  const condition = {
    dirichlet: { type, value: exact },
    neumann: { type, value: flux },
    robin: { type, alpha: 3, value: (...p) => flux(...p) + 3 * exact(...p) },
  }[type];
  return pose(level, exact, (x, y, z) => (radii.length + 1) * wave(x, y, z) - 2, condition);
}

/** A floating body that gives off a flux, with no source: u is constant on confocal ellipses, or on spheres. */
export function chargedBody(radii) {
  const [a, b] = radii;
  const focus = Math.sqrt(a * a - b * b);
  const from = (shift, ...p) => Math.hypot(...radii.map((_, axis) => p[axis] - CENTRE[axis] - (axis ? 0 : shift)));
  const major = (...p) => (from(focus, ...p) + from(-focus, ...p)) / 2;
  const inPlane = (...p) => -Math.log(major(...p) + Math.sqrt(major(...p) ** 2 - focus ** 2));
  const [exact, flux] = radii.length === 2 ? [inPlane, 2 * Math.PI] : [(...p) => 1 / from(0, ...p), 4 * Math.PI];
  return pose((...p) => major(...p) - a, exact, 0, { type: 'floating', flux });
}

const pose = (distance, exact, rhs, condition) => ({
  problem: { boundary: { type: 'dirichlet', value: exact }, shapes: [{ distance, condition }] },
  exact,
  rhs,
});

/** On the unit box, with no periodic axis. */
export function positionsOf({ size, centering }) {
  const along = (axis, index) => (centering === 'cell' ? (index + 0.5) / size[axis] : index / (size[axis] - 1));
  return Array.from({ length: size.reduce((a, b) => a * b) }, (_, index) =>
    [index, index / size[0], index / size[0] / size[1]].map((place, axis) =>
      axis < size.length ? along(axis, Math.floor(place) % size[axis]) : 0,
    ),
  );
}

/** Solves, and gives the largest error outside the shapes. */
export async function errorOn(context, grid, { problem, exact, rhs }, options = { precision: 'f64' }, stop = {}) {
  const solver = await createPoissonSolver(context, { ...problem, grid: { ...problem.grid, ...grid } }, options);
  const result = await solver.solve(rhs, stop);
  solver.destroy();
  let error = 0;
  positionsOf(grid).forEach((position, index) => {
    if (problem.shapes?.some(({ distance }) => distance(...position) < 0)) return;
    error = Math.max(error, Math.abs(result.solution[index] - exact(...position)));
  });
  return { ...result, error };
}

/** The least-squares slope of log error against log h, over grids with so many steps along an axis. */
export async function orderOf(context, dimensions, centering, steps, known) {
  const middle = steps.reduce((sum, n) => sum + Math.log(n), 0) / steps.length;
  let [product, square] = [0, 0];
  for (const n of steps) {
    const size = Array(dimensions).fill(n + Number(centering === 'node'));
    const { error } = await errorOn(context, { size, centering }, known, undefined, { rtol: 1e-10 });
    product -= (Math.log(n) - middle) * Math.log(error);
    square += (Math.log(n) - middle) ** 2;
  }
  return product / square;
}
