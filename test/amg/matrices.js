/** `entriesOf(row)` lists [column, value] pairs. */
export function fromRows(size, entriesOf) {
  const rows = Array.from({ length: size }, (_, row) => entriesOf(row));
  const rowOffsets = new Uint32Array(size + 1);
  rows.forEach((entries, row) => (rowOffsets[row + 1] = rowOffsets[row] + entries.length));
  const entries = rows.flat();
  const columnIndices = Uint32Array.from(entries, ([column]) => column);
  return { rows: size, columns: size, rowOffsets, columnIndices, values: Float64Array.from(entries, ([, a]) => a) };
}

/** On n² points. Each entry is multiplied by factor(row, column). */
export const fivePoint = (n, [centre, west, east, south, north] = [4, -1, -1, -1, -1], factor = () => 1) =>
  fromRows(n * n, (row) =>
    [
      [row, centre],
      row % n > 0 && [row - 1, west],
      row % n < n - 1 && [row + 1, east],
      row >= n && [row - n, south],
      row < n * n - n && [row + n, north],
    ]
      .filter(Boolean)
      .map(([column, value]) => [column, value * factor(row, column)]),
  );

/** Edges are [from, to, conductance]. */
export function graphLaplacian(size, edges, leak) {
  const rows = Array.from({ length: size }, (_, row) => [[row, leak]]);
  for (const [from, to, conductance] of edges) {
    rows[from].push([from, conductance], [to, -conductance]);
    rows[to].push([to, conductance], [from, -conductance]);
  }
  return fromRows(size, (row) => rows[row]);
}

export function knownSolution({ rows, rowOffsets, columnIndices, values }) {
  const x = Float64Array.from({ length: rows }, (_, row) => 1 + Math.sin(row) / 2);
  const b = x.map((_, row) => {
    let sum = 0;
    for (let at = rowOffsets[row]; at < rowOffsets[row + 1]; at++) sum += values[at] * x[columnIndices[at]];
    return sum;
  });
  return { x, b };
}
