/** The life of a context, solver or transform: once it ends, calls are refused and pending waits reject. */
export class Lifetime {
  #ending?: { reason: unknown };
  readonly #listeners = new Set<(reason: unknown) => void>();
  readonly #detach?: () => void;

  /** A child ends with its parent. */
  constructor(parent?: Lifetime) {
    this.#detach = parent?.onEnd((reason) => this.end(reason));
  }

  get ended(): boolean {
    return this.#ending !== undefined;
  }

  check(): void {
    if (this.#ending) throw this.#ending.reason;
  }

  end(reason: unknown): void {
    if (this.#ending) return;
    this.#ending = { reason };
    this.#detach?.();
    for (const listener of this.#listeners) listener(reason);
    this.#listeners.clear();
  }

  /** Returns the function that removes the listener. */
  onEnd(listener: (reason: unknown) => void): () => void {
    if (this.#ending) listener(this.#ending.reason);
    else this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Settles as `promise` does, or rejects when this lifetime ends. Unlike Promise.race, it leaves nothing attached. */
  race<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const detach = this.onEnd(reject);
      promise.then(resolve, reject).finally(detach);
    });
  }
}
