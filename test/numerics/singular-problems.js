// The problems of Wu, Chen and Zhou (2020), Table 1, with their counts of evaluations from s·x0.

export const SCALES = [-10, -1, 1, 10, 100];

const sum = (values) => values.reduce((a, b) => a + b);
const ten = (entry) => Array.from({ length: 10 }, (_, j) => entry(j + 1));
const [R5, R10, R90] = [5, 10, 90].map(Math.sqrt);
const moment = (x) => sum(x.map((value, j) => (j + 1) * (value - 1)));
const productWithout = (x, skipped) => x.reduce((product, value, j) => (j === skipped ? product : product * value), 1);

export const ROSENBROCK = {
  name: 'Rosenbrock',
  f: ([a, b]) => [10 * (b - a * a), 1 - a],
  jacobian: ([a]) => [
    [-20 * a, 10],
    [-1, 0],
  ],
  x0: [-1.2, 1],
  root: [1, 1],
  counts: [15, 9, 15, 17, 21],
};

export const PROBLEMS = [
  ROSENBROCK,
  {
    name: 'Powell',
    f: ([a, b, c, d]) => [a + 10 * b, R5 * (c - d), (b - 2 * c) ** 2, R10 * (a - d) ** 2],
    jacobian: ([a, b, c, d]) => [
      [1, 10, 0, 0],
      [0, 0, R5, -R5],
      [0, 2 * (b - 2 * c), -4 * (b - 2 * c), 0],
      [2 * R10 * (a - d), 0, 0, -2 * R10 * (a - d)],
    ],
    x0: [3, -1, 0, 1],
    root: [0, 0, 0, 0],
    counts: [12, 9, 10, 13, 16],
  },
  {
    name: 'Wood',
    f: ([a, b, c, d]) => [10 * (b - a * a), 1 - a, R90 * (d - c * c), 1 - c, R10 * (b + d - 2), (b - d) / R10],
    jacobian: ([a, , c]) => [
      [-20 * a, 10, 0, 0],
      [-1, 0, 0, 0],
      [0, 0, -2 * R90 * c, R90],
      [0, 0, -1, 0],
      [0, R10, 0, R10],
      [0, 1 / R10, 0, -1 / R10],
    ],
    x0: [-3, -1, -3, -1],
    root: [1, 1, 1, 1],
    counts: [17, 13, 16, 19, 22],
  },
  {
    name: 'the helical valley',
    f: ([a, b, c]) => [
      10 * (c - 10 * (Math.atan(b / a) / (2 * Math.PI) + (a < 0 ? 0.5 : 0))),
      10 * (Math.hypot(a, b) - 1),
      c,
    ],
    jacobian([a, b]) {
      const r = Math.hypot(a, b);
      const turn = 50 / (Math.PI * r * r);
      return [
        [turn * b, -turn * a, 10],
        [(10 * a) / r, (10 * b) / r, 0],
        [0, 0, 1],
      ];
    },
    x0: [-1, 0, 0],
    root: [1, 0, 0],
    counts: [3, 1, 8, 8, 8],
  },
  {
    name: 'Brown',
    f: (x) => ten((i) => (i < 10 ? x[i - 1] + sum(x) - 11 : productWithout(x) - 1)),
    jacobian: (x) => ten((i) => ten((j) => (i < 10 ? 1 + (i === j) : productWithout(x, j - 1)))),
    x0: ten(() => 0.5),
    root: ten(() => 1),
    counts: [21, 7, 8, 23, 45],
  },
  {
    name: 'the variably dimensioned function',
    f: (x) => [...x.map((value) => value - 1), moment(x), moment(x) ** 2],
    jacobian: (x) => [...ten((i) => ten((j) => +(i === j))), ten((j) => j), ten((j) => 2 * j * moment(x))],
    x0: ten((j) => 1 - j / 10),
    root: ten(() => 1),
    counts: [15, 14, 14, 16, 19],
  },
];

/** G(x) = F(x) − J(x*)·1·mean(x − x*), whose Jacobian is singular at the root. */
export function madeSingular({ f, jacobian, root }) {
  const slopes = jacobian(root).map((row) => sum(row) / root.length);
  return {
    f: (x) => f(x).map((value, i) => value - slopes[i] * (sum(x) - sum(root))),
    jacobian: (x) => jacobian(x).map((row, i) => row.map((entry) => entry - slopes[i])),
  };
}
