// Operations on lines: runs of `length` neighbouring values. The host's routines keep what they work on in lines, which
// for a method that works on columns means the transpose.
import { exponentOf } from '../base/precision.js';
import type { Block } from './block.js';

export function dot(x: Float64Array, p: number, y: Float64Array, q: number, length: number): number {
  let even = 0;
  let odd = 0;
  const last = (p + length - 1) | 0;
  for (; p < last; p = (p + 2) | 0, q = (q + 2) | 0) {
    even += x[p] * y[q];
    odd += x[(p + 1) | 0] * y[(q + 1) | 0];
  }
  return even + odd + (p === last ? x[p] * y[q] : 0);
}

/** Of two whole arrays, or of their first values. */
export const wholeDot = (x: Float64Array, y: Float64Array, length = x.length) => dot(x, 0, y, 0, length);

/** x += factor·y */
export function addMultiple(x: Float64Array, p: number, factor: number, y: Float64Array, q: number, length: number) {
  if (factor === 0) return;
  for (const end = (p + length) | 0; p < end; p = (p + 1) | 0, q = (q + 1) | 0) x[p] += factor * y[q];
}

/** (x, y) ← (c·x − s·y, s·x + c·y), for the lines at p and q. */
export function rotate(values: Float64Array, p: number, q: number, length: number, c: number, s: number): void {
  for (const end = (p + length) | 0; p < end; p = (p + 1) | 0, q = (q + 1) | 0) {
    const x = values[p];
    const y = values[q];
    values[p] = c * x - s * y;
    values[q] = s * x + c * y;
  }
}

/** Exchanges two runs whose entries are `step` apart. */
export function swap(values: { [at: number]: number }, p: number, q: number, length = 1, step = 1): void {
  for (let i = 0; i < length && p !== q; i++, p += step, q += step) {
    const held = values[p];
    values[p] = values[q];
    values[q] = held;
  }
}

/** The place in the line of its first entry of largest magnitude. */
export function placeOfPeak(values: ArrayLike<number>, at: number, length: number, step = 1): number {
  let place = 0;
  for (let i = 0, peak = 0; i < length; i++, at += step) {
    const magnitude = Math.abs(values[at]);
    if (magnitude > peak) {
      peak = magnitude;
      place = i;
    }
  }
  return place;
}

export const peakOf = (values: ArrayLike<number>, at: number, length: number, step = 1) =>
  length > 0 ? Math.abs(values[at + step * placeOfPeak(values, at, length, step)]) : 0;

/** The power of two that brings `magnitude` near 1, or as near as f64 allows. For 0 it is 1. */
export const unitScale = (magnitude: number) => (magnitude === 0 ? 1 : 2 ** -Math.max(-1022, exponentOf(magnitude)));

/** The 2-norm, whose squares neither overflow nor vanish. */
export function norm(values: ArrayLike<number>, at: number, length: number, step = 1): number {
  const scale = unitScale(peakOf(values, at, length, step));
  let sum = 0;
  for (let i = 0; i < length; i++, at += step) sum += values[at] * scale * (values[at] * scale);
  return Math.sqrt(sum) / scale;
}

export function transpose(values: ArrayLike<number>, rows: number, columns: number): Float64Array {
  const result = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) result[j * rows + i] = values[i * columns + j];
  }
  return result;
}

export function identity(rows: number, columns = rows): Float64Array {
  const values = new Float64Array(rows * columns);
  for (let i = 0; i < Math.min(rows, columns); i++) values[i * columns + i] = 1;
  return values;
}

export const wholeBlock = (values: Float64Array, stride: number): Block => ({ values, offset: 0, stride });

export const countTo = (length: number) => new Int32Array(length).map((_, i) => i);
