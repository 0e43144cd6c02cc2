// Blocked LU with partial pivoting on the host, for any shape and rank (Golub and Van Loan, §3.4). Unlike lu.ts, it
// never exchanges columns.
import type { Steps } from '../base/steps.js';
import { blockAt } from './block.js';
import { addMultiple, countTo, placeOfPeak, swap, wholeBlock } from './lines.js';
import { subtractProductInSteps } from './product.js';
import { substitute } from './substitution.js';

const PANEL = 16;

/** Overwrites A with L and U, and returns the order of its rows. A column with no pivot leaves a 0 in U. */
export function* factorWithRowPivots(a: Float64Array, rows: number, columns: number): Steps<Int32Array, number> {
  const order = countTo(rows);
  const steps = Math.min(rows, columns);
  const from = (i: number, j: number) => blockAt(wholeBlock(a, columns), i, j);
  // Crout's order, in which the products are long: each panel of L and of U takes all earlier steps at once.
  for (let first = 0; first < steps; first += PANEL) {
    const end = Math.min(steps, first + PANEL);
    const [tall, wide] = [
      { rows: rows - first, columns: end - first, depth: first },
      { rows: end - first, columns: columns - end, depth: first },
    ];
    if (first > 0) yield* subtractProductInSteps(from(first, first), from(first, 0), from(0, first), tall);
    for (let k = first; k < end; k++) eliminate(a, order, columns, k, end);
    if (end === columns) break;
    yield* subtractProductInSteps(from(first, end), from(first, 0), from(0, end), wide);
    yield* substitute(from(first, first), 'unit-lower', from(first, end), wide.rows, wide.columns);
    yield end / steps;
  }
  return order;
}

function eliminate(a: Float64Array, order: Int32Array, columns: number, k: number, end: number): void {
  const corner = k * columns + k;
  const best = k + placeOfPeak(a, corner, order.length - k, columns);
  swap(a, k * columns, best * columns, columns);
  [order[k], order[best]] = [order[best], order[k]];
  if (a[corner] === 0) return;
  for (let at = corner + columns; at < a.length; at += columns) {
    addMultiple(a, at + 1, -(a[at] /= a[corner]), a, corner + 1, end - k - 1);
  }
}
