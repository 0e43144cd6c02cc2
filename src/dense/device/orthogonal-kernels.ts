// The kernels of reflections and rotations. Each shader's header says what it computes.
import reflectShader from '../../../shaders/dense/device/reflect.wgsl';
import reflectorShader from '../../../shaders/dense/device/reflector.wgsl';
import rotateShader from '../../../shaders/dense/device/rotate.wgsl';
import { defineKernel, perPrecision, type Buffers, type Data } from '../../backend/kernel.js';
import { norm, peakOf, placeOfPeak, swap } from '../lines.js';
import { halfTangent } from '../one-sided-jacobi.js';
import { at, type View } from './view.js';

type Matrices = Buffers<'matrices'>;

const dotIn = perPrecision(({ add, mul }) => (values: Data, x: number, y: number, length: number) => {
  let sum = 0;
  for (let i = 0; i < length; i++) sum = add(sum, mul(values[x + i], values[y + i]));
  return sum;
});

interface Step {
  a: View;
  v: View;
  items: number;
  k: number;
  pivoted: boolean;
}

type ReflectorParams = Step & { rows: number; columns: number; lines: number };

export const reflectorKernel = defineKernel({
  shader: reflectorShader,
  cpu: perPrecision(({ sub, div, round }) => ({ matrices }: Matrices, p: ReflectorParams) => {
    const { k, a } = p;
    const [pitch, length] = [a[1], p.rows - k];
    for (let entry = 0; entry < p.items; entry++) {
      const [x, v] = [at(a, entry, k, k), at(p.v, entry, k, k)];
      if (p.pivoted) {
        const column = placeOfPeak(matrices, at(a, entry, k, pitch - 4), p.columns - k, pitch);
        swap(matrices, x - k, x - k + column * pitch, pitch);
        swap(matrices, at(a, entry, 0, k), at(a, entry, 0, k + placeOfPeak(matrices, x, length)), p.lines, pitch);
      }
      if (peakOf(matrices, x + 1, length - 1) === 0) continue;
      const image = round((matrices[x] < 0 ? 1 : -1) * norm(matrices, x, length));
      for (let i = 1; i < length; i++) matrices[v + i] = div(matrices[x + i], sub(matrices[x], image));
      matrices.fill(0, x, x + length);
      [matrices[v], matrices[x]] = [1, image];
    }
  }),
});

type ReflectParams = Step & { quads: number; count: number };

export const reflectKernel = defineKernel({
  shader: reflectShader,
  cpu: perPrecision(({ sub, mul, div, precision }) => ({ matrices }: Matrices, p: ReflectParams) => {
    const [dot, length] = [dotIn(precision), 4 * p.quads - p.k];
    for (let item = 0; item < p.items; item++) {
      const [entry, line] = [Math.floor(item / p.count), p.k + 1 + (item % p.count)];
      const [x, v] = [at(p.a, entry, line, p.k), at(p.v, entry, p.k, p.k)];
      const share = div(2 * dot(matrices, v, x, length), dot(matrices, v, v, length) || 1);
      for (let i = 0; i < length; i++) matrices[x + i] = sub(matrices[x + i], mul(share, matrices[v + i]));
      if (p.pivoted) matrices[at(p.a, entry, line, p.a[1] - 4)] = Math.fround(peakOf(matrices, x + 1, length - 1));
    }
  }),
});

interface RotateParams {
  a: View;
  items: number;
  rows: number;
  turn: number;
  quads: number;
  /** A pair is rotated above this cosine. */
  fine: number;
  /** Above this one, it is far from orthogonal. */
  coarse: number;
  /** The length of the shortest row that counts. */
  least: number;
}

export const rotateKernel = defineKernel({
  shader: rotateShader,
  cpu: perPrecision(({ add, sub, mul, div, precision }) => ({ matrices }: Matrices, p: RotateParams) => {
    const [pairs, circle, last] = [p.rows >> 1, (p.rows - 1) | 1, p.a[1] - 4];
    const dot = (x: number, y: number) => dotIn(precision)(matrices, x, y, 4 * p.quads);
    for (let item = 0; item < p.items; item++) {
      const seat = (item % pairs) + (p.rows % 2);
      const pair = [(p.turn + seat) % circle, seat ? (p.turn + circle - seat) % circle : circle];
      const [x, y] = [Math.min(...pair), Math.max(...pair)].map((row) => at(p.a, Math.floor(item / pairs), row, 0));
      const settled = Math.min(matrices[x + last], matrices[y + last]) >= p.rows - 1;
      const [xx, yy, xy] = settled ? [0, 0, 0] : [dot(x, x), dot(y, y), dot(x, y)];
      const cosine = Math.min(xx, yy) > p.least ** 2 ? Math.abs(xy) / Math.sqrt(xx * yy) : 0;
      for (const row of [x, y]) matrices[row + last] = cosine > p.coarse ? 0 : matrices[row + last] + 1;
      if (cosine <= p.fine) continue;
      const tau = Math.fround(halfTangent(yy - xx, 2 * xy));
      const sine = div(2 * tau, add(1, mul(tau, tau)));
      for (let i = 0; i < last; i++) {
        const [u, v] = [matrices[x + i], matrices[y + i]];
        matrices[x + i] = sub(u, mul(sine, add(v, mul(tau, u))));
        matrices[y + i] = add(v, mul(sine, sub(u, mul(tau, v))));
      }
    }
  }),
});
