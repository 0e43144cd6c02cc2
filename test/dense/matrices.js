// Dense matrices for tests, and plain f64 measures of a factorisation.

export const matrix = (rows, columns, entry) => ({
  rows,
  columns,
  values: Float64Array.from({ length: rows * columns }, (_, at) => entry(Math.floor(at / columns), at % columns)),
});
export const fromRows = (rows) => matrix(rows.length, rows[0].length, (i, j) => rows[i][j]);
export const at = (a, i, j) => a.values[i * a.columns + j];
export const transposed = (a) => matrix(a.columns, a.rows, (i, j) => at(a, j, i));
export const eye = (size) => matrix(size, size, (i, j) => +(i === j));
export const mapped = (a, change) => matrix(a.rows, a.columns, (i, j) => change(at(a, i, j), i, j));
export const timesDiagonal = (a, diagonal) => mapped(a, (value, _, j) => value * diagonal[j]);
export const symmetrised = (a) => mapped(a, (value, i, j) => value + at(a, j, i));

export function random(rows, columns, seed = 1) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return matrix(rows, columns, () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  });
}

export const times = (a, b) =>
  matrix(a.rows, b.columns, (i, j) => {
    let sum = 0;
    for (let k = 0; k < a.columns; k++) sum += at(a, i, k) * at(b, k, j);
    return sum;
  });

export function definite(size, seed) {
  const a = random(size, size + 2, seed);
  return times(a, transposed(a));
}

export const ofRank = (rows, columns, rank, seed = 1) =>
  times(random(rows, rank, seed), random(rank, columns, seed + 1));

export const batchOf = (list) => ({
  ...list[0],
  batch: list.length,
  values: Float64Array.from(list.flatMap(({ values }) => [...values])),
});

export function entryOf({ rows, columns, values }, index) {
  return { rows, columns, values: values.slice(index * rows * columns, (index + 1) * rows * columns) };
}

export const frobenius = ({ values }) => values.reduce((length, value) => Math.hypot(length, value), 0);
export const distance = (a, b) => frobenius(mapped(a, (value, i, j) => value - at(b, i, j)));
export const relativeDistance = (a, b) => distance(a, b) / (frobenius(b) || 1);
export const lossOfOrthogonality = (q) => distance(times(transposed(q), q), eye(q.columns));

/** ‖A·V − V·Λ‖ / ‖A‖, with complex pairs in LAPACK's layout. */
export function eigenResidual(a, values, vectors, imaginary = []) {
  const scaled = mapped(vectors, (value, i, j) => {
    const part = imaginary[j] ?? 0;
    return value * values[j] - part * at(vectors, i, j + Math.sign(part));
  });
  return distance(times(a, vectors), scaled) / (frobenius(a) || 1);
}
