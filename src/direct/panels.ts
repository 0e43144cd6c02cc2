// The factors as they are kept and used: with each front's triangles inverted, a solve is only products.
import type { Steps } from '../base/steps.js';
import { blockAt, type Block } from '../dense/block.js';
import { divideByLower, invertLower } from '../dense/triangular.js';

/** One factor, L or Uᵀ. A front's columns [T; B] of it, with T triangular, are held row by row as [T⁻¹; −B·T⁻¹]. */
export interface Side {
  values: Float64Array;
  /** For each row of each panel, the caller's row (in L) or column (in Uᵀ). */
  indices: Int32Array;
  /** By the caller's row or column. */
  scales: Float64Array;
}

/** The fronts in order. Each `…Starts` has a last entry for the end. For Cholesky the two sides share their values. */
export interface Panels {
  pivotStarts: Int32Array;
  rowStarts: Int32Array;
  valueStarts: Int32Array;
  /** A front depends only on those of lower levels in the forward sweep, and of higher ones in the backward sweep. */
  levels: Int32Array;
  depth: number;
  lower: Side;
  upper: Side;
}

/** Writes [T⁻¹; −B·T⁻¹] to `panel`, from the first `pivots` columns of `factor`. */
export function* invertPanel(panel: Block, factor: Block, rows: number, pivots: number): Steps<void> {
  const border = blockAt(panel, pivots, 0);
  copyNegated(border, blockAt(factor, pivots, 0), rows - pivots, pivots);
  yield* invertLower(panel, factor, pivots);
  yield* divideByLower(border, factor, rows - pivots, pivots);
}

function copyNegated(to: Block, from: Block, rows: number, columns: number): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++)
      to.values[to.offset + i * to.stride + j] = -from.values[from.offset + i * from.stride + j];
  }
}

/** Solves the scaled system in f64, or with `transposed` its transpose. Vectors are in the caller's order. */
export function solveScaled(panels: Panels, b: Float64Array, transposed: boolean): Float64Array {
  const [first, second] = transposed ? [panels.upper, panels.lower] : [panels.lower, panels.upper];
  return sweepBackward(panels, second, sweepForward(panels, first, b.slice()));
}

/** [y₁; w₂] = [0; w₂] + panel·w₁, front by front. */
function sweepForward({ pivotStarts, rowStarts, valueStarts }: Panels, { values, indices }: Side, w: Float64Array) {
  const y = new Float64Array(w.length);
  const own = new Float64Array(w.length);
  for (let front = 0; front + 1 < pivotStarts.length; front++) {
    const pivots = pivotStarts[front + 1] - pivotStarts[front];
    const top = rowStarts[front];
    for (let j = 0; j < pivots; j++) own[j] = w[indices[top + j]];
    for (let i = 0, at = valueStarts[front]; top + i < rowStarts[front + 1]; i++, at += pivots) {
      let sum = 0;
      for (let j = 0, end = Math.min(i + 1, pivots); j < end; j++) sum += values[at + j] * own[j];
      if (i < pivots) y[pivotStarts[front] + i] = sum;
      else w[indices[top + i]] += sum;
    }
  }
  return y;
}

/** x₁ = panelᵀ·[y₁; x₂], from the last front to the first. */
function sweepBackward({ pivotStarts, rowStarts, valueStarts }: Panels, { values, indices }: Side, y: Float64Array) {
  const x = new Float64Array(y.length);
  const own = new Float64Array(y.length);
  for (let front = pivotStarts.length - 2; front >= 0; front--) {
    const pivots = pivotStarts[front + 1] - pivotStarts[front];
    const top = rowStarts[front];
    own.fill(0, 0, pivots);
    for (let i = 0, at = valueStarts[front]; top + i < rowStarts[front + 1]; i++, at += pivots) {
      const known = i < pivots ? y[pivotStarts[front] + i] : x[indices[top + i]];
      for (let j = 0, end = Math.min(i + 1, pivots); j < end; j++) own[j] += values[at + j] * known;
    }
    for (let j = 0; j < pivots; j++) x[indices[top + j]] = own[j];
  }
  return x;
}
