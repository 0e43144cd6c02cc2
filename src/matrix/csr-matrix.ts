/** A matrix in compressed sparse row form. Matrices that the library returns have ascending columns in each row. */
export interface CsrMatrix {
  rows: number;
  columns: number;
  /** Row i is the entries from rowOffsets[i] up to rowOffsets[i + 1]. */
  rowOffsets: Uint32Array;
  columnIndices: Uint32Array;
  values: Float32Array | Float64Array;
}
