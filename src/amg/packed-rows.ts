// The layout of a level's matrices, which shaders/amg/rows.wgsl reads: sliced ELLPACK with a thread for each row, since
// coarse levels have few and long rows. Unlike src/matrix/slices.ts, it is rectangular, its rows are in any order, and
// each is a sum of differences from a value of its own choice:
//
//   head·x[anchor] + Σ value·(x[column] − x[anchor])
import type { Scope } from '../backend/backend.js';
import type { Precision } from '../base/precision.js';
import type { Rows } from '../matrix/square-matrix.js';

/** Slices are made lower until padding multiplies the entries by no more than this. */
const PADDED = 2;

export interface AnchoredRows extends Rows {
  anchors: Uint32Array;
  heads: Float64Array;
  /** The row of each thread, if that is not its own number. */
  order?: Uint32Array;
}

/** For a plain sum of products. */
export function withoutAnchors(rows: Rows): AnchoredRows {
  const count = rows.offsets.length - 1;
  return { ...rows, anchors: new Uint32Array(count), heads: new Float64Array(count) };
}

/** The buffers and the parameters of a kernel that includes rows.wgsl. */
export function uploadRows(scope: Scope, precision: Precision, rows: AnchoredRows) {
  const threads = rows.anchors.length;
  const entries = rows.columns.length + 2 * threads;
  let sliceBits = scope.backend.tuning.sliceBits;
  let starts = findSliceStarts(rows, 1 << sliceBits);
  while (sliceBits > 0 && starts[starts.length - 1] > PADDED * entries)
    starts = findSliceStarts(rows, 1 << --sliceBits);
  // The buffers come first, so that a level which is too large is refused before the host fills it.
  const length = starts[starts.length - 1];
  const buffers = { values: scope.vector(precision, length), indices: scope.vector('u32', length) };
  const { indices, values } = fillSlices(rows, 1 << sliceBits, starts);
  scope.backend.write(buffers.indices, indices);
  scope.backend.write(buffers.values, values);
  return { buffers, shape: { threads, sliceBits } };
}

/** Where each slice begins, and where the last ends. This table itself comes before the first. */
function findSliceStarts({ offsets, anchors, order }: AnchoredRows, height: number): Uint32Array {
  const starts = new Uint32Array(Math.ceil(anchors.length / height) + 1);
  starts[0] = height * Math.ceil(starts.length / height);
  for (let slice = 1, thread = 0; slice < starts.length; slice++) {
    let width = 0;
    for (const end = Math.min(anchors.length, thread + height); thread < end; thread++) {
      const row = order ? order[thread] : thread;
      width = Math.max(width, offsets[row + 1] - offsets[row]);
    }
    starts[slice] = Math.min(2 ** 32 - 1, starts[slice - 1] + height * (1 + width));
  }
  return starts;
}

/** A slice is stored column by column, so that loads coalesce. A row's first entry is its anchor and its head. */
function fillSlices(rows: AnchoredRows, height: number, starts: Uint32Array) {
  const { offsets, anchors, heads, order } = rows;
  const indices = new Uint32Array(starts[starts.length - 1]);
  const values = new Float64Array(indices.length);
  indices.set(starts);
  for (let thread = 0; thread < anchors.length; thread++) {
    const row = order ? order[thread] : thread;
    const slice = Math.floor(thread / height);
    let to = starts[slice] + thread - slice * height;
    indices[to] = anchors[row];
    values[to] = heads[row];
    for (let from = offsets[row]; (to += height) < starts[slice + 1]; from++) {
      const padding = from >= offsets[row + 1];
      indices[to] = padding ? anchors[row] : rows.columns[from];
      values[to] = padding ? 0 : rows.values[from];
    }
  }
  return { indices, values };
}
