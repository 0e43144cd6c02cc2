type Factor = (index: number) => ArrayLike<number>;

/** A transform's twiddles and chirps in one array. Its length is known before anything is computed or allocated. */
export class FactorTable {
  /** In complex values. */
  length = 0;
  readonly #parts: [start: number, count: number, factor: Factor][] = [];

  /** Returns where the factors start. */
  reserve(count: number, factor: Factor): number {
    this.#parts.push([this.length, count, factor]);
    return (this.length += count) - count;
  }

  compute(): Float64Array {
    const values = new Float64Array(2 * this.length);
    for (const [start, count, factor] of this.#parts) {
      for (let i = 0; i < count; i++) {
        const value = factor(i);
        values[2 * (start + i)] = value[0];
        values[2 * (start + i) + 1] = value[1];
      }
    }
    return values;
  }
}
