/** Entry (i, j) of a batch's matrix `entry` is at offset + i·down + j·across + entry·apart in the workspace. */
export type View = [offset: number, down: number, across: number, apart: number];

export const at = (view: View, entry: number, i: number, j: number) =>
  view[0] + i * view[1] + j * view[2] + entry * view[3];

/** The view that begins at entry (i, j). */
export const from = (view: View, i: number, j: number): View => [at(view, 0, i, j), view[1], view[2], view[3]];

export const transposedView = ([offset, down, across, apart]: View): View => [offset, across, down, apart];

/** The first `rows` rows, last first. A shader's u32 arithmetic wraps, so a step may be negative. */
export const upsideDown = (view: View, rows: number): View => [at(view, 0, rows - 1, 0), -view[1], view[2], view[3]];
