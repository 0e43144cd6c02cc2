export interface Point {
  /** From 1, as in a Matrix Market file. */
  row: number;
  value: number;
}

/** The least and the greatest finite value in each of `bins` runs of rows, in order. A lone spike therefore survives. */
export function thin(values: ArrayLike<number>, bins: number): Point[] {
  const points: Point[] = [];
  const stride = Math.ceil(values.length / bins);
  for (let first = 0; first < values.length; first += stride) {
    let [least, greatest] = [-1, -1];
    for (let i = first; i < Math.min(first + stride, values.length); i++) {
      if (!Number.isFinite(values[i])) continue;
      if (least < 0 || values[i] < values[least]) least = i;
      if (greatest < 0 || values[i] >= values[greatest]) greatest = i;
    }
    if (least < 0) continue;
    const kept = new Set([Math.min(least, greatest), Math.max(least, greatest)]);
    for (const i of kept) points.push({ row: i + 1, value: values[i] });
  }
  return points;
}
