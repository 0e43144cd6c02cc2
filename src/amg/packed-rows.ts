// The layout of a level's matrices, which shaders/amg/rows.wgsl reads: sliced ELLPACK with a thread for each row, since
// coarse levels have few and long rows. Unlike src/matrix/slices.ts, it is rectangular, its rows are in any order, and
// each is a sum of differences from a value of its own choice:
//
//   head·x[anchor] + Σ value·(x[column] − x[anchor])
import type { Rows } from '../matrix/square-matrix.js';

export interface AnchoredRows extends Rows {
  anchors: Uint32Array;
  heads: Float64Array;
}

export interface PackedRows {
  /** Where each slice begins, and where the last ends; then the slices. A row's first entry is its anchor and head. */
  indices: Uint32Array;
  values: Float64Array;
}

/** Thread t gets row order[t], or row t. A slice of `height` rows is stored column by column, so that loads coalesce. */
export function packRows(rows: AnchoredRows, height: number, order?: Uint32Array): PackedRows {
  const { offsets, anchors, heads } = rows;
  const count = anchors.length;
  const slices = Math.ceil(count / height);
  const starts = new Uint32Array(slices + 1);
  starts[0] = height * Math.ceil(starts.length / height);
  for (let slice = 0; slice < slices; slice++) {
    let width = 0;
    for (let thread = slice * height; thread < Math.min(count, (slice + 1) * height); thread++) {
      const row = order ? order[thread] : thread;
      width = Math.max(width, offsets[row + 1] - offsets[row]);
    }
    starts[slice + 1] = starts[slice] + height * (1 + width);
  }
  const indices = new Uint32Array(starts[slices]);
  const values = new Float64Array(indices.length);
  indices.set(starts);
  for (let thread = 0; thread < count; thread++) {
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
