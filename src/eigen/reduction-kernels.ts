// Reductions over the rows of blocks. An offset such as `leftAt` counts rows of panels. A twin leaves the totals themselves.
import gramShader from '../../shaders/eigen/gram.wgsl';
import residualShader from '../../shaders/eigen/residual.wgsl';
import totalShader from '../../shaders/eigen/total.wgsl';
import { defineKernel, type Buffers, type Data } from '../backend/kernel.js';

/** The Params of a kernel that includes shaders/eigen/runs.wgsl. */
export interface Runs {
  rows: number;
  span: number;
  tiles: number;
}

/** Rows that a twin sums at a time: they stay in the cache for all tiles, and their rounding errors stay small. */
const RUN = 256;

/** Adds aᵀ·b over `count` rows to the 16 values of `sums` at `to`, column by column. */
function addTile(a: Data, aAt: number, b: Data, bAt: number, count: number, sums: Float64Array, to: number): void {
  for (let column = 0; column < 4; column += 2, to += 8) {
    let [s0, s1, s2, s3] = [0, 0, 0, 0];
    let [t0, t1, t2, t3] = [0, 0, 0, 0];
    for (let i = 4 * aAt, j = 4 * bAt + column, end = i + 4 * count; i < end; i += 4, j += 4) {
      const s = b[j];
      const t = b[j + 1];
      s0 += a[i] * s;
      t0 += a[i] * t;
      s1 += a[i + 1] * s;
      t1 += a[i + 1] * t;
      s2 += a[i + 2] * s;
      t2 += a[i + 2] * t;
      s3 += a[i + 3] * s;
      t3 += a[i + 3] * t;
    }
    sums[to] += s0;
    sums[to + 1] += s1;
    sums[to + 2] += s2;
    sums[to + 3] += s3;
    sums[to + 4] += t0;
    sums[to + 5] += t1;
    sums[to + 6] += t2;
    sums[to + 7] += t3;
  }
}

export const gramKernel = defineKernel<
  'left' | 'right' | 'other' | 'partials',
  Runs & { leftPanels: number; leftAt: number; rightAt: number; otherAt: number; PAIR: boolean }
>({
  shader: gramShader,
  cpu:
    () =>
    ({ left, right, other, partials }, { rows, tiles, leftPanels, leftAt, rightAt, otherAt, PAIR }) => {
      const size = PAIR ? 32 : 16;
      const sums = new Float64Array(size * tiles);
      for (let first = 0; first < rows; first += RUN) {
        const count = Math.min(RUN, rows - first);
        for (let tile = 0; tile < tiles; tile++) {
          const from = leftAt + (tile % leftPanels) * rows + first;
          const panelAt = Math.floor(tile / leftPanels) * rows + first;
          addTile(left, from, right, rightAt + panelAt, count, sums, size * tile);
          if (PAIR) addTile(left, from, other, otherAt + panelAt, count, sums, size * tile + 16);
        }
      }
      partials.set(sums);
    },
});

export const residualKernel = defineKernel<
  'x' | 'weighted' | 'sizes' | 'factors' | 'image' | 'partials',
  Runs & { at: number }
>({
  shader: residualShader,
  updates: ['image'],
  cpu:
    () =>
    ({ x, weighted, sizes, factors, image, partials }, { rows, tiles, at }) => {
      const sums = new Float64Array(16 * tiles);
      for (let first = 0; first < rows; first += RUN) {
        for (let column = 0; column < 4 * tiles; column++) {
          const [value, factor] = [factors[column], factors[4 * tiles + column]];
          const start = 4 * (at + (column >> 2) * rows) + (column & 3);
          let [squares, scaled, lengths, energy] = [0, 0, 0, 0];
          for (let row = first, end = Math.min(rows, first + RUN); row < end; row++) {
            const i = start + 4 * row;
            const r = (image[i] = (image[i] - value * weighted[i]) * factor);
            const size = sizes[2 * row] + sizes[2 * row + 1] * Math.abs(value);
            squares += r * r;
            scaled += r * (r / size);
            lengths += x[i] * x[i];
            energy += size * x[i] * x[i];
          }
          const to = 16 * (column >> 2) + (column & 3);
          [squares, scaled, lengths, energy].forEach((sum, part) => (sums[to + 4 * part] += sum));
        }
      }
      partials.set(sums);
    },
});

export const totalKernel = defineKernel({
  shader: totalShader,
  cpu:
    () =>
    (
      { partials, totals }: Buffers<'partials' | 'totals'>,
      { threads, count, at }: { threads: number; count: number; at: number },
    ) => {
      for (let value = 0; value < 4 * threads; value++) {
        let sum = 0;
        for (let i = value; i < 4 * count; i += 4 * threads) sum += partials[i];
        totals[4 * at + value] = sum;
      }
    },
});
