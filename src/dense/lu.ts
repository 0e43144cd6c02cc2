// Right-looking blocked LU on the host, with the threshold pivoting of a frontal matrix (Duff, Erisman and Reid).
import type { Steps } from '../base/steps.js';
import { blockAt, type Block } from './block.js';
import { subtractProductInSteps } from './product.js';

export interface Pivoting {
  /** Pivots come from this many leading rows and columns. With all of them, this is partial pivoting. */
  candidates: number;
  /** A pivot is at least this fraction of every entry below it, and larger than `least`. */
  threshold: number;
  least: number;
  /** The row with the column's own label is preferred down to this fraction of the best. By default it is not. */
  diagonalShare?: number;
  /** A label for each row and column, which is exchanged along with it. */
  rows: Int32Array;
  columns: Int32Array;
}

const PANEL = 24;

/**
 * Eliminates as many candidates as have a stable pivot, and returns their number. That many columns then hold L, less
 * its unit diagonal, that many rows hold U, and the rest is the Schur complement. Columns are exchanged only to pass
 * over one that has no pivot.
 */
export function* factorLu(a: Block, size: number, pivoting: Pivoting): Steps<number> {
  let done = 0;
  // Columns without a pivot stay in the panel, to be tried again.
  for (let end = 0; end < pivoting.candidates;) {
    const first = done;
    end = Math.min(pivoting.candidates, end + PANEL);
    for (let column = first; column < end; column++) {
      const row = findPivot(a, size, done, column, pivoting);
      if (row < 0) continue;
      exchange(a, size, pivoting.rows, done, row, a.stride, 1);
      exchange(a, size, pivoting.columns, done, column, 1, a.stride);
      eliminate(a, size, done++, end);
      if (size > 256) yield;
    }
    finishRows(a, size, first, done, end);
    const shape = { rows: size - done, columns: size - end, depth: done - first };
    yield* subtractProductInSteps(blockAt(a, done, end), blockAt(a, done, first), blockAt(a, first, end), shape);
  }
  return done;
}

/** The candidate row with the largest entry in `column`, or −1 if that is too small. */
function findPivot({ values, offset, stride }: Block, size: number, done: number, column: number, rule: Pivoting) {
  let best = -1;
  let largest = rule.least;
  for (let i = done; i < size; i++) {
    const magnitude = Math.abs(values[offset + i * stride + column]);
    if (i >= rule.candidates) {
      if (rule.threshold * magnitude > largest) return -1;
    } else if (magnitude > largest) {
      largest = magnitude;
      best = i;
    }
  }
  if (best < 0 || !rule.diagonalShare) return best;
  const own = rule.rows.indexOf(rule.columns[column], done);
  return own >= 0 && Math.abs(values[offset + own * stride + column]) >= rule.diagonalShare * largest ? own : best;
}

/** Exchanges lines i and j, which begin `apart` values apart and have entries `along` apart. */
function exchange(a: Block, size: number, labels: Int32Array, i: number, j: number, apart: number, along: number) {
  if (i === j) return;
  const { values, offset } = a;
  [labels[i], labels[j]] = [labels[j], labels[i]];
  for (let k = 0, p = offset + i * apart, q = offset + j * apart; k < size; k++, p += along, q += along) {
    const held = values[p];
    values[p] = values[q];
    values[q] = held;
  }
}

/** One step of Gaussian elimination, on the columns before `end`. */
function eliminate({ values, offset, stride }: Block, size: number, k: number, end: number): void {
  const own = offset + k * stride;
  for (let i = k + 1, row = own + stride; i < size; i++, row += stride) {
    if (values[row + k] === 0) continue;
    const factor = (values[row + k] /= values[own + k]);
    for (let j = k + 1; j < end; j++) values[row + j] -= factor * values[own + j];
  }
}

/** U₁₂ = L₁₁⁻¹·A₁₂, for the pivots from `first` up to `done` and the columns from `end`. */
function finishRows({ values, offset, stride }: Block, size: number, first: number, done: number, end: number): void {
  for (let i = first + 1; i < done; i++) {
    const row = offset + i * stride;
    for (let k = first; k < i; k++) {
      const factor = values[row + k];
      const own = offset + k * stride;
      if (factor !== 0) for (let j = end; j < size; j++) values[row + j] -= factor * values[own + j];
    }
  }
}
