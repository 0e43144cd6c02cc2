// Norms and dot products, up to their partial sums.
import dotShader from '../../shaders/vectors/dot.wgsl';
import normShader from '../../shaders/vectors/norm.wgsl';
import type { Scope, Vector } from '../backend/backend.js';
import { PairwiseSum, RUN } from '../backend/cpu/pairwise-sum.js';
import { defineKernel, perPrecision, type Buffers, type Data } from '../backend/kernel.js';
import { innerPrecision, type Precision } from '../base/precision.js';
import { flat, rowScaleAt, type Flat } from './flat.js';
import { createSum, summing, summingFlat } from './sum-kernels.js';

/** Σ (normScale·rowScale·value)². Norms only steer the solve, so the CPU sums them in f64 whatever the precision. */
export function sumOfSquares(values: Data, normScale: number, rowScale?: Data): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i] * (rowScale ? normScale * rowScaleAt(rowScale, i) : normScale);
    sum += value * value;
  }
  return sum;
}

/** a·b over the first `length` values, summed pairwise in the precision's own arithmetic. */
export const dotProduct = perPrecision(({ add, mul }) => (a: Data, b: Data, length: number) => {
  const sum = new PairwiseSum(add);
  for (let start = 0; start < length; start += RUN) {
    let run = 0;
    for (let i = start, end = Math.min(length, start + RUN); i < end; i++) run = add(run, mul(a[i], b[i]));
    sum.push(run);
  }
  return sum.total;
});

const normKernel = defineKernel<'values' | 'rowScale' | 'partials', Flat & { SCALED: boolean }>({
  shader: normShader,
  cpu:
    () =>
    ({ values, rowScale, partials }, _, normScale) => {
      partials[0] = sumOfSquares(values, normScale, rowScale);
    },
});

/** The squares of a residual, for the monitor. */
export function prepareNorm(scope: Scope, precision: Precision, length: number, rowScale?: Vector) {
  const params = summing(scope, { ...flat(scope, length), SCALED: rowScale !== undefined });
  const squares = createSum(scope, innerPrecision(precision), params.sums);
  const launch = scope.kernel(normKernel, precision, params);
  return { squares, run: (values: Vector) => launch({ values, rowScale, partials: squares.partials }) };
}

const dotKernel = defineKernel({
  shader: dotShader,
  cpu:
    (precision) =>
    ({ a, b, c, partials }: Buffers<'a' | 'b' | 'c' | 'partials'>, { groups, PAIR }: Flat & { PAIR: boolean }) => {
      partials[0] = dotProduct(precision)(a, b, 4 * groups);
      if (PAIR) partials[1] = dotProduct(precision)(a, c, 4 * groups);
    },
});

/** a·b and, with `pair`, a·c as a second part. */
export function prepareDot(scope: Scope, precision: Precision, length: number, pair = false) {
  const params = { ...summingFlat(scope, length), PAIR: pair };
  const dot = createSum(scope, precision, params.sums, pair ? 2 : 1);
  const launch = scope.kernel(dotKernel, precision, params);
  return { dot, run: (a: Vector, b: Vector, c?: Vector) => launch({ a, b, c, partials: dot.partials }) };
}
