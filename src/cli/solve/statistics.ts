/** The least and the largest, NaN aside. */
export function rangeOf(values: ArrayLike<number>): [number, number] {
  let [min, max] = [Infinity, -Infinity];
  for (let n = 0; n < values.length; n++) {
    if (values[n] < min) min = values[n];
    if (values[n] > max) max = values[n];
  }
  return min <= max ? [min, max] : [0, 0];
}

/** max|values − exact| / max|exact| */
export function relativeError(values: ArrayLike<number>, exact: number | ArrayLike<number>): number {
  let [error, largest] = [0, 0];
  for (let n = 0; n < values.length; n++) {
    const truth = typeof exact === 'number' ? exact : exact[n];
    error = Math.max(error, Math.abs(values[n] - truth));
    largest = Math.max(largest, Math.abs(truth));
  }
  return error / largest;
}
