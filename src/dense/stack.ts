/** `batch` matrices of one shape, one after the other and each row by row. */
export interface Stack {
  rows: number;
  columns: number;
  batch: number;
  values: Float64Array;
}

export const zeros = (rows: number, columns: number, batch: number): Stack => ({
  rows,
  columns,
  batch,
  values: new Float64Array(rows * columns * batch),
});

/** A view of one matrix's values. */
export const entryOf = ({ rows, columns, values }: Stack, entry: number) =>
  values.subarray(entry * rows * columns, (entry + 1) * rows * columns);

export function tabulate(
  rows: number,
  columns: number,
  batch: number,
  valueAt: (entry: number, i: number, j: number) => number,
): Stack {
  const stack = zeros(rows, columns, batch);
  for (let entry = 0, at = 0; entry < batch; entry++) {
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) stack.values[at++] = valueAt(entry, i, j);
  }
  return stack;
}

export const valueAt = ({ rows, columns, values }: Stack, entry: number, i: number, j: number) =>
  values[(entry * rows + i) * columns + j];

/** Copies `from` into `to` with its corner at (row, column), leaving out what does not overlap. Returns `to`. */
export function paste(to: Stack, from: Stack, row = 0, column = 0): Stack {
  const [first, end] = [Math.max(0, column), Math.min(to.columns, column + from.columns)];
  for (let entry = 0; entry < to.batch; entry++) {
    for (let i = Math.max(0, row); i < Math.min(to.rows, row + from.rows); i++) {
      const target = (entry * to.rows + i) * to.columns;
      const source = (entry * from.rows + i - row) * from.columns - column;
      for (let j = first; j < end; j++) to.values[target + j] = from.values[source + j];
    }
  }
  return to;
}

export const columnsOf = (a: Stack, first: number, count: number) => paste(zeros(a.rows, count, a.batch), a, 0, -first);

export const sideBySide = (a: Stack, b: Stack) =>
  paste(paste(zeros(a.rows, a.columns + b.columns, a.batch), a), b, 0, a.columns);

export function transposed({ rows, columns, batch, values }: Stack): Stack {
  const result = zeros(columns, rows, batch);
  for (let start = 0, at = 0; at < values.length; start = at) {
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) result.values[start + j * rows + i] = values[at++];
  }
  return result;
}

export function identities(rows: number, columns: number, batch: number): Stack {
  const stack = zeros(rows, columns, batch);
  for (let entry = 0; entry < batch; entry++) {
    for (let i = 0; i < Math.min(rows, columns); i++) stack.values[(entry * rows + i) * columns + i] = 1;
  }
  return stack;
}

/** Clears what lies on the other side of the diagonal. Returns `a`. */
export function keepTriangle(a: Stack, side: 'lower' | 'upper'): Stack {
  for (let row = 0; row < a.batch * a.rows; row++) {
    const [start, i] = [row * a.columns, row % a.rows];
    if (side === 'lower') a.values.fill(0, start + i + 1, start + a.columns);
    else a.values.fill(0, start, start + Math.min(i, a.columns));
  }
  return a;
}

/** The listed matrices of a stack. */
export function pick(a: Stack, entries: number[]): Stack {
  const picked = zeros(a.rows, a.columns, entries.length);
  entries.forEach((entry, place) => entryOf(picked, place).set(entryOf(a, entry)));
  return picked;
}

/** The reverse of `pick`. */
export function putBack(a: Stack, entries: number[], picked: Stack): void {
  entries.forEach((entry, place) => entryOf(a, entry).set(entryOf(picked, place)));
}

export const entriesWhere = ({ batch }: Stack, holds: (entry: number) => boolean) =>
  Array.from({ length: batch }, (_, entry) => entry).filter(holds);
