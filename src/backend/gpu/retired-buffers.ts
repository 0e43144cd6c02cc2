// The buffers of a set-up that was replaced, kept for the one that replaces its successor. A set-up cannot take those
// of the one in use, which must serve `encode` meanwhile and outlive a failure, so two sets take turns.

/** Below this size, a buffer that the last set could not supply is taken for a list whose length varies. */
const LIST_BYTES = 2 ** 20;

export class RetiredBuffers {
  readonly #free: (buffer: GPUBuffer) => void;
  /** Retired before the present replacement, and during it. */
  #earlier: GPUBuffer[] = [];
  readonly #recent: GPUBuffer[] = [];
  /** The replacements that are under way. */
  replacing = 0;

  constructor(free: (buffer: GPUBuffer) => void) {
    this.#free = free;
  }

  async during<T>(replace: () => Promise<T>): Promise<T> {
    this.replacing++;
    try {
      return await replace();
    } finally {
      this.replacing--;
      if (this.#recent.length) {
        this.#freeEarlier();
        this.#earlier = this.#recent.splice(0);
      }
    }
  }

  add(buffer: GPUBuffer): void {
    this.#recent.push(buffer);
  }

  /** A buffer of at least `bytes`, with stale contents, or else the size of the one to create. */
  take(bytes: number): GPUBuffer | number {
    const roomy = bytes < LIST_BYTES ? 2 ** Math.ceil(Math.log2(bytes)) : bytes;
    for (const size of [bytes, roomy]) {
      for (const buffers of [this.#recent, this.#earlier]) {
        const at = buffers.findIndex((buffer) => buffer.size === size);
        if (at >= 0) return buffers.splice(at, 1)[0];
      }
    }
    // This set-up is of another kind, and must not need room for three.
    if (bytes >= LIST_BYTES) this.#freeEarlier();
    return this.#earlier.length ? roomy : bytes;
  }

  #freeEarlier(): void {
    this.#earlier.splice(0).forEach(this.#free);
  }

  freeAll(): void {
    this.#freeEarlier();
    this.#recent.splice(0).forEach(this.#free);
  }
}
