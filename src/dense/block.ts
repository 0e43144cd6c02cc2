/** A view of a dense matrix on the host: entry (i, j) is values[offset + i·stride + j]. */
export interface Block {
  values: Float64Array;
  offset: number;
  stride: number;
}

/** The view that begins at entry (row, column). */
export const blockAt = ({ values, offset, stride }: Block, row: number, column: number): Block => ({
  values,
  offset: offset + row * stride + column,
  stride,
});
