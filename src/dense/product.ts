// The matrix product on the host, in tiles of 4 × 4 sums that stay in registers: 8 loads for 16 multiplications.
import type { Steps } from '../base/steps.js';
import { blockAt, type Block } from './block.js';

export interface ProductShape {
  rows: number;
  columns: number;
  /** The columns of A. */
  depth: number;
  /** Whether `b` holds Bᵀ. */
  transposed?: boolean;
  /** Entry (i, j) of C is needed only if j ≤ i + band. The others may or may not change. */
  band?: number;
}

/** Multiplications between two chances to pause. */
const STEP_WORK = 2 ** 22;
/** Values of B that are used for all rows before the next are, so that they stay in the cache. */
const CACHED = 2 ** 15;

/** C −= A·B */
export function subtractProduct(c: Block, a: Block, b: Block, shape: ProductShape): void {
  const { rows, columns, depth, transposed = false, band = columns } = shape;
  if (depth === 0) return;
  const down = transposed ? 1 : b.stride;
  const across = transposed ? b.stride : 1;
  const width = 4 * Math.ceil(CACHED / 4 / depth);
  for (let first = 0; first < columns; first += width) {
    for (let i = 0; i < rows; i += 4) {
      const end = Math.min(columns, first + width, i + 4 + band);
      const height = Math.min(4, rows - i);
      for (let j = first; j < end; j += 4) {
        subtractTile(c, a, b, i, j, height, Math.min(4, end - j), depth, down, across);
      }
    }
  }
}

/** The same, a few rows at a time. */
export function* subtractProductInSteps(c: Block, a: Block, b: Block, shape: ProductShape): Steps<void> {
  const { rows, columns, depth, transposed, band = columns } = shape;
  const height = 16 * Math.ceil(STEP_WORK / 16 / (1 + columns * depth));
  for (let i = 0; i < rows; i += height) {
    const part = { rows: Math.min(height, rows - i), columns, depth, transposed, band: band + i };
    subtractProduct(blockAt(c, i, 0), blockAt(a, i, 0), b, part);
    if (rows > height) yield;
  }
}

/** A tile at an edge repeats its last row or column, and stores only what exists. `| 0` spares the overflow checks. */
// prettier-ignore
function subtractTile(
  c: Block, a: Block, b: Block, i: number, j: number,
  height: number, width: number, depth: number, down: number, across: number,
): void {
  const left = a.values, right = b.values;
  const a1 = height > 1 ? a.stride : 0, a2 = height > 2 ? 2 * a.stride : a1, a3 = height > 3 ? 3 * a.stride : a2;
  const b1 = width > 1 ? across : 0, b2 = width > 2 ? 2 * across : b1, b3 = width > 3 ? 3 * across : b2;
  let s00 = 0, s01 = 0, s02 = 0, s03 = 0, s10 = 0, s11 = 0, s12 = 0, s13 = 0;
  let s20 = 0, s21 = 0, s22 = 0, s23 = 0, s30 = 0, s31 = 0, s32 = 0, s33 = 0;
  let p = (a.offset + i * a.stride) | 0, q = (b.offset + j * across) | 0;
  for (const end = (p + depth) | 0; p < end; p = (p + 1) | 0, q = (q + down) | 0) {
    const y0 = right[q], y1 = right[(q + b1) | 0], y2 = right[(q + b2) | 0], y3 = right[(q + b3) | 0];
    let x = left[p];
    s00 += x * y0; s01 += x * y1; s02 += x * y2; s03 += x * y3;
    x = left[(p + a1) | 0];
    s10 += x * y0; s11 += x * y1; s12 += x * y2; s13 += x * y3;
    x = left[(p + a2) | 0];
    s20 += x * y0; s21 += x * y1; s22 += x * y2; s23 += x * y3;
    x = left[(p + a3) | 0];
    s30 += x * y0; s31 += x * y1; s32 += x * y2; s33 += x * y3;
  }
  const { values, stride } = c;
  const at = c.offset + i * stride + j;
  subtractRow(values, at, width, s00, s01, s02, s03);
  if (height > 1) subtractRow(values, at + stride, width, s10, s11, s12, s13);
  if (height > 2) subtractRow(values, at + 2 * stride, width, s20, s21, s22, s23);
  if (height > 3) subtractRow(values, at + 3 * stride, width, s30, s31, s32, s33);
}

function subtractRow(values: Float64Array, at: number, width: number, s0: number, s1: number, s2: number, s3: number) {
  values[at] -= s0;
  if (width > 1) values[at + 1] -= s1;
  if (width > 2) values[at + 2] -= s2;
  if (width > 3) values[at + 3] -= s3;
}
