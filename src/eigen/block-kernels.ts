// Kernels that make one block from another. An offset such as `sourceAt` counts rows of panels.
import combineShader from '../../shaders/eigen/combine.wgsl';
import transposeShader from '../../shaders/eigen/transpose.wgsl';
import weighShader from '../../shaders/eigen/weigh.wgsl';
import { defineKernel, type Data } from '../backend/kernel.js';
import type { Flat } from '../vectors/flat.js';

interface Offsets {
  rows: number;
  sourceAt: number;
  destinationAt: number;
}

/** Rows that a twin takes at a time, which stay in the cache for all panels. */
const RUN = 256;

/** Adds `count` rows of a panel, times the 4 × 4 factors at `at`, to as many rows of another. */
function addProduct(source: Data, from: number, factors: Data, at: number, sums: Data, to: number, count: number) {
  for (let column = 0; column < 4; column += 2) {
    const f = at + column;
    const [s0, s1, s2, s3] = [factors[f], factors[f + 4], factors[f + 8], factors[f + 12]];
    const [t0, t1, t2, t3] = [factors[f + 1], factors[f + 5], factors[f + 9], factors[f + 13]];
    if (!(s0 || s1 || s2 || s3 || t0 || t1 || t2 || t3)) continue;
    for (let i = 4 * from, j = 4 * to + column, end = i + 4 * count; i < end; i += 4, j += 4) {
      const a = source[i];
      const b = source[i + 1];
      const c = source[i + 2];
      const d = source[i + 3];
      sums[j] += a * s0 + b * s1 + (c * s2 + d * s3);
      sums[j + 1] += a * t0 + b * t1 + (c * t2 + d * t3);
    }
  }
}

export const combineKernel = defineKernel<
  'source' | 'factors' | 'destination',
  Offsets & { inputs: number; outputs: number; adds: number }
>({
  shader: combineShader,
  cpu:
    () =>
    ({ source, factors, destination }, { rows, inputs, outputs, sourceAt, destinationAt, adds }) => {
      for (let first = 0; first < rows; first += RUN) {
        const count = Math.min(RUN, rows - first);
        for (let panel = 0; panel < outputs; panel++) {
          const to = destinationAt + panel * rows + first;
          if (!adds) destination.fill(0, 4 * to, 4 * (to + count));
          for (let input = 0; input < inputs; input++) {
            const from = sourceAt + input * rows + first;
            addProduct(source, from, factors, 16 * (panel * inputs + input), destination, to, count);
          }
        }
      }
    },
});

export const transposeKernel = defineKernel<'block' | 'c0' | 'c1' | 'c2' | 'c3', Flat & { at: number; JOIN: boolean }>({
  shader: transposeShader,
  cpu:
    () =>
    ({ block, c0, c1, c2, c3 }, { groups, at, JOIN }) => {
      for (let row = 0, i = 4 * at; row < 4 * groups; row++, i += 4) {
        if (JOIN) {
          block[i] = c0[row];
          block[i + 1] = c1[row];
          block[i + 2] = c2[row];
          block[i + 3] = c3[row];
        } else {
          c0[row] = block[i];
          c1[row] = block[i + 1];
          c2[row] = block[i + 2];
          c3[row] = block[i + 3];
        }
      }
    },
});

export const weighKernel = defineKernel<'weights' | 'source' | 'destination', Flat & Offsets>({
  shader: weighShader,
  cpu:
    () =>
    ({ weights, source, destination }, { groups, rows, sourceAt, destinationAt }) => {
      for (let first = 0; first < groups; first += rows) {
        const [from, to] = [4 * (sourceAt + first), 4 * (destinationAt + first)];
        for (let i = 0; i < 4 * rows; i++) destination[to + i] = weights[i >> 2] * source[from + i];
      }
    },
});
