// The layout of a matrix for products, which shaders/matrix/slices.wgsl reads. Rows are taken in slices, and a slice is
// stored column by column (sliced ELLPACK), so that neighbouring threads load neighbouring entries and loop equally
// long. What a row has beyond its slice's width spills into short pieces, which a tree of smaller products adds up.
import { radiusRatio, type Rows, type SquareMatrix } from './square-matrix.js';

/** Rows in a slice, and so the distance between two entries of a row. */
export const SLICE = 128;
/** The bounds on the width beyond which a row spills. */
const NARROW = 8;
const WIDE = 128;
/** Entries in a piece of a row that spilled. */
const PIECE = 32;
/** The largest `radiusRatio` for which rows are summed as differences. */
const ANCHOR_LIMIT = 4;

export interface Slices {
  rows: number;
  /** Four words for each slice, two of which give its range in groups of four entries; then the columns. */
  indices: Uint32Array;
  values: Float64Array;
}

export interface SlicedMatrix {
  /** A row's first entry is special: its value multiplies the row's own x, and its index picks the spilled sum. */
  body: Slices;
  /** Applied to x one after another, they give the spilled sums, and a 0 for the rows that have none. */
  spills: Slices[];
  /**
   * Whether a row is Σ aᵢⱼ(xⱼ − xᵢ) + (Σ aᵢⱼ)xᵢ. Where x is smooth, that keeps the digits which the plain sum
   * cancels; where the diagonal is weak, it could lose some.
   */
  anchored: boolean;
}

function allocate(rows: number, widthOf: (first: number, end: number) => number): Slices {
  const count = Math.ceil(rows / SLICE);
  const table = new Uint32Array(4 * count);
  let groups = count;
  for (let slice = 0; slice < count; slice++) {
    table[4 * slice] = groups;
    groups += (SLICE / 4) * widthOf(slice * SLICE, Math.min(rows, (slice + 1) * SLICE));
    table[4 * slice + 1] = groups;
  }
  const indices = new Uint32Array(4 * groups);
  indices.set(table);
  return { rows, indices, values: new Float64Array(indices.length) };
}

/** Where a row's entries begin, and the bound below which they lie. */
export const rowStart = (indices: ArrayLike<number>, row: number) => 4 * indices[(row >>> 7) * 4] + (row & 127);
export const rowEnd = (indices: ArrayLike<number>, row: number) => 4 * indices[(row >>> 7) * 4 + 1];

type Range = [start: number, end: number];

export function sliceMatrix(matrix: SquareMatrix): SlicedMatrix {
  const { diagonal, offsets, columns, values } = matrix;
  const anchored = radiusRatio(matrix) <= ANCHOR_LIMIT;
  const body = allocate(diagonal.length, (first, end) => 1 + chooseWidth(offsets, first, end));
  const spilled: { head: number; range: Range }[] = [];
  for (let row = 0; row < body.rows; row++) {
    const head = rowStart(body.indices, row);
    const end = rowEnd(body.indices, row);
    let from = offsets[row];
    let rowSum = diagonal[row];
    for (let to = head + SLICE; to < end; to += SLICE) {
      const padding = from === offsets[row + 1];
      body.indices[to] = padding ? row : columns[from];
      if (!padding) rowSum += body.values[to] = values[from++];
    }
    body.values[head] = anchored ? rowSum : diagonal[row];
    if (from < offsets[row + 1]) spilled.push({ head, range: [from, offsets[row + 1]] });
  }
  if (spilled.length === 0) return { body, spills: [], anchored };

  // In order of length, pieces need little padding. Sum 0 is that of an empty range.
  spilled.sort((a, b) => lengthOf(a.range) - lengthOf(b.range));
  spilled.forEach(({ head }, index) => (body.indices[head] = index + 1));
  return { body, spills: sumTree([[0, 0], ...spilled.map(({ range }) => range)], matrix), anchored };
}

const lengthOf = ([start, end]: Range) => end - start;

/** That of the longest row, unless padding would then be most of the slice. */
function chooseWidth(offsets: Uint32Array, first: number, end: number): number {
  let longest = 0;
  let total = 0;
  for (let row = first; row < end; row++) {
    const length = Math.min(WIDE, offsets[row + 1] - offsets[row]);
    longest = Math.max(longest, length);
    total += length;
  }
  return Math.min(longest, Math.max(NARROW, Math.ceil((2 * total) / (end - first))));
}

/** The products that leave one sum for each range of `entries`; without entries, for each range of their input. */
function sumTree(ranges: Range[], entries?: Rows): Slices[] {
  const pieces: Range[] = [];
  const pieceRanges = ranges.map(([start, end]): Range => {
    const first = pieces.length;
    do pieces.push([start, Math.min(end, start + PIECE)]);
    while ((start += PIECE) < end);
    return [first, pieces.length];
  });
  const stage = allocate(pieces.length, (first, end) => Math.max(1, ...pieces.slice(first, end).map(lengthOf)));
  pieces.forEach(([start, end], piece) => {
    for (let from = start, to = rowStart(stage.indices, piece); from < end; from++, to += SLICE) {
      stage.indices[to] = entries ? entries.columns[from] : from;
      stage.values[to] = entries ? entries.values[from] : 1;
    }
  });
  return pieces.length === ranges.length ? [stage] : [stage, ...sumTree(pieceRanges)];
}
