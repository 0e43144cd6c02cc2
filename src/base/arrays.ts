/** One number for each of x, y and z. */
export type Triple = [number, number, number];

/** The nonzero values of a vector. */
export interface Entries {
  indices: Uint32Array;
  values: Float64Array;
}
