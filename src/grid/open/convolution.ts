// u = g ∗ f over a box, with no padding. Along one axis, multiplying the cosine transform by g's spectrum convolves g with f
// and its mirror images, and the sine transform does the same with the images negated. Their mean has no images, so it equals
// Hockney's convolution on a doubled axis, in the memory of a single one. A box takes the mean of 4 or 8 such combinations.
import type { Scope, Vector } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import type { Box, Grid } from '../../discretisation/discretisation.js';
import { prepareAccumulate } from '../../vectors/kernels.js';
import type { Lane } from '../../vectors/lane.js';
import { boxAxes, prepareBoxSweeps, runSweeps, type BoxSweep, type Sides } from '../spectral/box-axes.js';
import { greenSpectrum } from './green.js';
import { multiplyKernel } from './kernels.js';

function largestPrimeFactor(n: number): number {
  for (let factor = 2; factor < n;) {
    if (n % factor) factor++;
    else n /= factor;
  }
  return n;
}

/** `convolve` sets lane.x from lane.b, by way of `work`. */
export function createConvolution(scope: Scope, grid: Grid, precision: Precision, box: Box) {
  const { dimensions, size, pitch, length } = grid;
  // The mirrors stand on the outermost points or half a step beyond, whichever makes the better length to transform.
  const halves = size.slice(0, dimensions).map((n) => (largestPrimeFactor(n - 1) < largestPrimeFactor(n) ? n - 1 : n));
  const combinations = 2 ** dimensions;
  const values = greenSpectrum(box, halves, grid.spacing[0]);
  // Bounds on max|g| and, by Parseval's theorem, on Σ g².
  const share = halves.reduce((product, half) => product / half, 1);
  let [peak, squares] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    peak += share * Math.abs(values[at]);
    squares += share * values[at] ** 2;
    values[at] /= combinations;
  }
  const spectrum = scope.upload(precision, values);
  const strides = [1, halves[0] + 1, (halves[0] + 1) * (halves[1] + 1)];

  const order: BoxSweep[] = [];
  const multiplications = Array.from({ length: combinations }, (_, bits) => {
    // 1 for a sine transform, whose first frequency that is too.
    const odd = size.map((_, axis) => (bits >> axis) & 1);
    const sides = odd.map((sine) => Array(2).fill(sine ? 'dirichlet' : 'neumann')) as Sides;
    const axes = size.map(
      (n, axis) => boxAxes({ ...grid, centering: halves[axis] < n ? 'node' : 'cell' }, sides)[axis],
    );
    for (const inverse of [false, true]) halves.forEach((_, axis) => order.push([axis, inverse, axes]));
    return scope.kernel(multiplyKernel, precision, {
      threads: length,
      pitch,
      rows: size[1],
      strides,
      first: axes.map(({ first }) => first),
      count: axes.map(({ count }) => count),
      offset: odd.reduce((sum, sine, axis) => sum + sine * strides[axis], 0),
    });
  });
  const sweeps = prepareBoxSweeps(scope, grid, precision, order);
  const [replace, add] = [true, false].map((first) => prepareAccumulate(scope, precision, length, precision, first));
  const sweepsOf = (n: number) => sweeps.slice(n * dimensions, (n + 1) * dimensions);
  return {
    peak,
    norm: Math.sqrt(squares),
    convolve: (lane: Lane, work: Vector) =>
      multiplications.forEach((multiply, n) => {
        runSweeps(sweepsOf(2 * n), lane.b, work);
        multiply({ modes: work, spectrum });
        runSweeps(sweepsOf(2 * n + 1), work, work);
        (n ? add : replace)(work, lane);
      }),
  };
}
