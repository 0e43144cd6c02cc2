/** `count` independent tridiagonal matrices (−1, 4, −1) of `length` rows: a triangular solve has `length` levels. */
export function chains(count, length) {
  const rows = count * length;
  const [rowOffsets, columnIndices, values] = [[0], [], []];
  for (let row = 0; row < rows; row++) {
    for (const step of [-1, 0, 1]) {
      if (Math.floor((row + step) / length) !== Math.floor(row / length)) continue;
      columnIndices.push(row + step);
      values.push(step ? -1 : 4);
    }
    rowOffsets.push(values.length);
  }
  return { rows, columns: rows, rowOffsets, columnIndices, values };
}
