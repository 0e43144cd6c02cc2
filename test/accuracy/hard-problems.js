// Problems on which step sizes and f32 residuals mislead. `right` is [index, value] from an independent elimination.
const N = { type: 'neumann' };
const flux = (value) => ({ type: 'neumann', value });
const held = (value) => ({ type: 'dirichlet', value });
export const cells = (n) => ({ size: [n, n], centering: 'cell', spacing: 1 });
export const ACROSS = { xMin: held(1), yMin: N, yMax: N };
const firstWire = (x, y) => y === 21.5 && x > 11 && x < 40;
const secondWire = (x, y) => y === 23.5 && x > 31 && x < 55;

export const HARD_PROBLEMS = [
  {
    name: 'a line of 90000 points',
    problem: { grid: { size: [90000] }, boundary: { xMin: held(1), xMax: N } },
    rhs: 1,
    right: [89999, 1.5],
  },
  {
    name: 'a line held at 300',
    problem: { grid: { size: [8193] }, boundary: { xMin: held(300), xMax: N } },
    right: [1815, 300],
  },
  {
    name: 'a thin slab with opposed fluxes',
    problem: {
      grid: {
        size: [129, 129],
        domain: [
          [0, 1000],
          [0, 1],
        ],
      },
      boundary: { xMin: held(20), xMax: held(20), yMin: flux(100), yMax: flux(-100) },
    },
    right: [710, 66.09375],
  },
  {
    name: 'a box that barely leaks',
    problem: {
      grid: { size: [65, 65] },
      boundary: { xMin: flux(1), xMax: flux(-1), yMin: N, yMax: { type: 'robin', alpha: 1e-6 } },
    },
    right: [1546, -0.296875],
  },
  {
    name: 'a checkerboard of blocks',
    problem: {
      grid: cells(48),
      boundary: ACROSS,
      coefficient: (x, y) => ((Math.floor(x / 3) + Math.floor(y / 3)) % 2 ? 1e6 : 1),
    },
    right: [297, 0.7969797],
  },
  {
    name: 'a dipole in a conducting island',
    problem: { grid: cells(64), coefficient: (x, y) => (Math.abs(x - 32) < 16 && Math.abs(y - 32) < 16 ? 1e9 : 1) },
    rhs: (x, y) => (y === 31.5 ? (x === 24.5) - (x === 39.5) : 0),
    right: [1873, 2.952309e-10],
  },
  {
    name: 'two wires under multigrid',
    problem: {
      grid: cells(64),
      boundary: ACROSS,
      coefficient: (x, y) => (firstWire(x, y) || secondWire(x, y) ? 1e5 : 1),
    },
    options: { method: 'multigrid' },
    right: [1383, 0.5054213],
  },
  {
    name: 'a wire from a smooth guess',
    problem: { grid: cells(64), boundary: ACROSS, coefficient: (x, y) => (firstWire(x, y) ? 1e12 : 1) },
    solveOptions: { initial: (x) => 1 - x / 64 },
    right: [1362, 0.6255735],
  },
].map((entry) => ({ rhs: 0, options: {}, solveOptions: {}, ...entry }));
