// @ts-check
// A problem whose solution is known both for the differential equation and for the grid's equations: a product of
// cubics, on which second differences are exact, plus sine modes, which they only scale. The cubics keep the spectrum
// full, so that no Krylov method is done in a few steps.

/** @typedef {{ value: number[], curvature: number[] }} Factor g(x) and −g″(x) at an axis's points */

const MODES = [
  { amplitude: 0.5, halfWaves: [3, 2, 1] },
  { amplitude: 0.25, halfWaves: [2, 5, 3] },
  { amplitude: 0.15, halfWaves: [7, 3, 5] },
];

/** @param {number} n @param {(t: number) => number} at a function on [0, 1] */
const tabulate = (n, at) => Array.from({ length: n }, (_, i) => at(i / (n - 1)));

/** @param {number} n @param {number} length @returns {Factor} */
const cubic = (n, length) => ({
  value: tabulate(n, (t) => 4 * t * (1 - t) * (t + 0.25)),
  curvature: tabulate(n, (t) => (24 * t - 6) / length ** 2),
});

/** @param {number} n @param {number} length @param {number} k @returns {Factor} */
function sine(n, length, k) {
  const value = tabulate(n, (t) => Math.sin(k * Math.PI * t));
  return { value, curvature: value.map((v) => v * ((k * Math.PI) / length) ** 2) };
}

/** @param {number[]} values */
const sum = (values) => values.reduce((a, b) => a + b);

/** u = Σ amplitude·Π factor; the grid's solution has each term times its gain. @param {number[]} size @param {number} spacing */
function terms(size, spacing) {
  const lengths = size.map((n) => (n - 1) * spacing);
  const modes = MODES.map(({ amplitude, halfWaves }) => {
    const waveNumbers = lengths.map((length, axis) => (halfWaves[axis] * Math.PI) / length);
    const eigenvalue = sum(waveNumbers.map((k) => k ** 2));
    const gridEigenvalue = sum(waveNumbers.map((k) => ((2 / spacing) * Math.sin((k * spacing) / 2)) ** 2));
    const factors = size.map((n, axis) => sine(n, lengths[axis], halfWaves[axis]));
    return { amplitude, gain: eigenvalue / gridEigenvalue, factors };
  });
  return [...modes, { amplitude: 1, gain: 1, factors: size.map((n, axis) => cubic(n, lengths[axis])) }];
}

/** f, the exact u, and the exact solution of the grid's equations. @param {number[]} size @param {number} spacing */
export function modelProblem(size, spacing) {
  const points = size.reduce((a, b) => a * b);
  const [rhs, exact, exactOnGrid] = [0, 0, 0].map(() => new Float64Array(points));
  const missingAxis = { value: [1], curvature: [0] };
  for (const { amplitude, gain, factors } of terms(size, spacing)) {
    const [x, y = missingAxis, z = missingAxis] = factors;
    let point = 0;
    for (let k = 0; k < z.value.length; k++) {
      for (let j = 0; j < y.value.length; j++) {
        const across = amplitude * y.value[j] * z.value[k];
        const curvatureAcross = amplitude * (y.curvature[j] * z.value[k] + y.value[j] * z.curvature[k]);
        for (let i = 0; i < x.value.length; i++, point++) {
          rhs[point] += x.curvature[i] * across + x.value[i] * curvatureAcross;
          exact[point] += x.value[i] * across;
          exactOnGrid[point] += gain * x.value[i] * across;
        }
      }
    }
  }
  return { rhs, exact, exactOnGrid };
}
