// The two operations from which blocked methods are made: a product, and a division by a triangle.
import { substituteKernel } from './panel-kernels.js';
import { productKernel, sharedProductKernel } from './product-kernels.js';
import { from, transposedView, upsideDown, type View } from './view.js';
import type { Workspace } from './workspace.js';

/** The columns that a blocked method factors between two products. */
export const PANEL = 32;

interface Product {
  rows: number;
  columns: number;
  depth: number;
  /** C −= A·B, in place of C = A·B. */
  subtract?: boolean;
  /** Whether `b` is a view of Bᵀ. */
  transposed?: boolean;
  /** Whether only the lower triangle of C is needed. */
  lower?: boolean;
}

/** A long product is cut along its depth, so that no dispatch holds a device for long. */
const DEEPEST = 16384;

/** The views begin at multiples of four, and sizes are rounded up to them: what lies beyond must be 0. */
export function addProduct(space: Workspace, c: View, a: View, b: View, product: Product): void {
  const { subtract = false, transposed = false, lower = false } = product;
  const { tuning, workgroup } = space.scope.backend;
  const { batch, precision } = space;
  const [rows, columns] = [product.rows, product.columns].map((size) => Math.ceil(size / 4));
  if (rows <= 0 || columns <= 0) return;
  const affordable = tuning.bytesPerSubmit / (batch * rows * columns * (precision === 'df64' ? 64 : 8));
  const piece = 16 * Math.ceil(Math.min(DEEPEST, affordable) / 16);
  for (let done = 0; done < product.depth; done += piece) {
    const depth = Math.ceil(Math.min(piece, product.depth - done) / 4);
    const views = { c, a: from(a, 0, done), b: transposed ? from(b, 0, done) : from(b, done, 0) };
    const update = { lower, keep: subtract || done > 0, factor: subtract ? -1 : 1, TRANSPOSED: transposed };
    const params = { ...views, ...update, batch, rows, columns, depth };
    if (tuning.workgroupMemory && Math.min(rows, columns) >= 8) {
      const LANES = workgroup.invocations >= 256 ? 256 : 128;
      const groups = batch * Math.ceil((16 * rows) / LANES) * Math.ceil(columns / 16);
      space.launch(sharedProductKernel, { ...params, LANES, threads: groups * LANES }, 2 * depth);
    } else {
      // Four tiles would overflow a GPU's registers, and in df64 take a software adapter long to compile.
      const SPAN = tuning.workgroupMemory || precision === 'df64' ? 1 : 2;
      const threads = batch * Math.ceil(rows / SPAN) * Math.ceil(columns / SPAN);
      space.launch(productKernel, { ...params, SPAN, threads }, 8 * SPAN * depth);
    }
  }
}

export interface Division {
  size: number;
  columns: number;
  upper?: boolean;
  /** A factor for T's diagonal, or 0 to take that as 1. */
  diagonal?: number;
}

/** X ← T⁻¹·X, for a triangle no larger than a panel. */
export function addSubstitution(space: Workspace, t: View, x: View, { size, columns, upper, diagonal = 1 }: Division) {
  if (columns <= 0) return;
  // Turned half round, an upper triangle is a lower one.
  if (upper) [t, x] = [transposedView(upsideDown(transposedView(upsideDown(t, size)), size)), upsideDown(x, size)];
  space.launch(substituteKernel, { t, x, size, columns, diagonal, threads: space.batch * columns }, size * size);
}

/** X ← T⁻¹·X, a panel at a time. */
export function addDivision(space: Workspace, t: View, x: View, division: Division): void {
  const { size, columns, upper } = division;
  const panels = Math.ceil(size / PANEL);
  for (let step = 0; step < panels; step++) {
    const first = PANEL * (upper ? panels - 1 - step : step);
    const depth = Math.min(PANEL, size - first);
    addSubstitution(space, from(t, first, first), from(x, first, 0), { ...division, size: depth });
    const [top, rows] = upper ? [0, first] : [first + depth, size - first - depth];
    addProduct(space, from(x, top, 0), from(t, top, first), from(x, first, 0), {
      rows,
      columns,
      depth,
      subtract: true,
    });
  }
}
