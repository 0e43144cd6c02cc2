// Seeded model problems with real geometry, shared by the tests and the benchmarks.
import type { PoissonProblem } from 'gridsolve';
import { seededRandom } from '../test/support/numbers.js';

type Random = () => number;
type Shape = (x: number, y: number, z: number) => boolean;

export interface Geometry {
  name: string;
  /** The most iterations that `'auto'` may take to an `rtol` of 1e-8. */
  iterations: number;
  /** The largest n worth running. */
  largest?: number;
  /** A problem of about n² points, or (n/4)³. */
  problem(n: number, seed: number): PoissonProblem;
}

const NEUMANN = { type: 'neumann' } as const;
const OPEN_AT_ONE_SIDE = { xMin: NEUMANN, yMin: NEUMANN, yMax: NEUMANN };

const between = (random: Random, low: number, high: number) => low + (high - low) * random();
const wholeBetween = (random: Random, low: number, high: number) => Math.floor(between(random, low, high));
const centering = (seed: number) => (seed % 2 ? 'cell' : 'node');

/** Balls anywhere in the unit box. They may touch, overlap and cross the sides, unless they are kept `apart`. */
function balls(random: Random, count: number, radius: () => number, { dimensions = 2, apart = false } = {}): Shape {
  const placed: { x: number; y: number; z: number; r: number }[] = [];
  while (placed.length < count) {
    const r = radius();
    const coordinate = () => (apart ? between(random, r, 1 - r) : random());
    const [x, y, z] = [coordinate(), coordinate(), dimensions > 2 ? coordinate() : 0];
    const overlaps = placed.some((ball) => Math.hypot(x - ball.x, y - ball.y, z - ball.z) < r + ball.r);
    if (!(apart && overlaps)) placed.push({ x, y, z, r });
  }
  return (x, y, z) => placed.some((ball) => (x - ball.x) ** 2 + (y - ball.y) ** 2 + (z - ball.z) ** 2 < ball.r ** 2);
}

function mixedSides(random: Random, dimensions: number): PoissonProblem['boundary'] {
  const side = () => [{ type: 'dirichlet' }, NEUMANN, { type: 'robin', alpha: 10 ** between(random, -1, 2) }];
  return Object.fromEntries(
    ['x', 'y', 'z'].slice(0, dimensions).flatMap((axis) => {
      const periodic = random() < 0.3;
      const pick = () => (periodic ? { type: 'periodic' } : side()[wholeBetween(random, 0, 3)]);
      return ['Min', 'Max'].map((end) => [axis + end, pick()]);
    }),
  );
}

function box(random: Random, seed: number, dimensions: number, length: number): PoissonProblem {
  const size = Array.from({ length: dimensions }, () => wholeBetween(random, 0.8 * length, 1.2 * length));
  return { grid: { size, centering: centering(seed) }, boundary: mixedSides(random, dimensions) };
}

/** Straight lines one point wide: along x, along y, and slanted. */
function lines(random: Random, n: number, count: number): Uint8Array {
  const mask = new Uint8Array(n * n);
  for (let line = 0; line < count; line++) {
    const [i0, j0, i1, j1] = Array.from({ length: 4 }, () => wholeBetween(random, 0, n));
    const [di, dj] = [line % 3 === 1 ? 0 : i1 - i0, line % 3 === 0 ? 0 : j1 - j0];
    const steps = Math.max(Math.abs(di), Math.abs(dj), 1);
    for (let s = 0; s <= steps; s++)
      mask[Math.round(i0 + (di * s) / steps) + n * Math.round(j0 + (dj * s) / steps)] = 1;
  }
  return mask;
}

function wallWithGap(random: Random, n: number, alongX: boolean): Uint8Array {
  const [wall, gap] = [wholeBetween(random, 1, n - 2), wholeBetween(random, 0, n)];
  const mask = new Uint8Array(n * n);
  for (let along = 0; along < n; along++) {
    for (const across of [wall, wall + 1]) mask[alongX ? along + n * across : across + n * along] = +(along !== gap);
  }
  return mask;
}

const geometry = (
  name: string,
  iterations: number,
  build: (random: Random, n: number, seed: number) => Partial<PoissonProblem>,
): Geometry => ({
  name,
  iterations,
  problem: (n, seed) => ({ grid: { size: [n, n], centering: centering(seed) }, ...build(seededRandom(seed), n, seed) }),
});

export const SOLID_DISCS = geometry('20 solid discs', 20, (random) => ({
  boundary: OPEN_AT_ONE_SIDE,
  solid: balls(random, 20, () => Math.sqrt(0.25 / 20 / Math.PI), { apart: true }),
}));

export const GEOMETRIES: Geometry[] = [
  geometry('mixed sides', 12, (random, n, seed) => box(random, seed, 2, n)),
  { ...geometry('mixed sides in 3D', 12, (random, n, seed) => box(random, seed, 3, n / 4)), largest: 256 },
  geometry('round electrodes', 12, (random) => ({
    boundary: mixedSides(random, 2),
    fixed: { where: balls(random, 6, () => between(random, 0.005, 0.1)) },
  })),
  geometry('line electrodes', 12, (random, n) => ({
    boundary: mixedSides(random, 2),
    fixed: { where: lines(random, n, 6) },
  })),
  geometry('spacings 100 to 1', 12, (random, n, seed) => ({
    grid: { size: [n, n], spacing: random() < 0.5 ? [1, 100] : [100, 1], centering: centering(seed) },
    boundary: mixedSides(random, 2),
  })),
  geometry('inclusions of k = 1000', 15, (random) => {
    const inside = balls(random, 20, () => between(random, 0.02, 0.08));
    return { coefficient: (x, y, z) => (inside(x, y, z) ? 1000 : 1) };
  }),
  geometry('a wall with a gap', 15, (random, n) => ({
    boundary: OPEN_AT_ONE_SIDE,
    solid: wallWithGap(random, n, random() < 0.3),
  })),
  SOLID_DISCS,
];
