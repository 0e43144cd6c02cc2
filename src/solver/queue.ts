// A solver's calls, run one after another.
import { Lifetime } from '../base/lifetime.js';

export class Queue {
  #waiting = 0;
  #last: Promise<unknown> = Promise.resolve();
  readonly #lifetime: Lifetime;

  constructor(lifetime: Lifetime) {
    this.#lifetime = lifetime;
  }

  /** Whether a task would have to wait. */
  get busy(): boolean {
    return this.#waiting > 0;
  }

  /**
   * With nothing ahead of it, a task starts at once, so that it keeps its place among the caller's own submits. Its
   * `attempt` ends, and the call rejects, when the signal aborts or the solver is destroyed.
   */
  async run<T>(task: (attempt: Lifetime) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const attempt = new Lifetime(this.#lifetime);
    const abort = () => attempt.end(signal!.reason);
    const start = async () => (attempt.check(), task(attempt));
    signal?.addEventListener('abort', abort);
    try {
      const running = (this.#waiting++ > 0 ? this.#last.then(start) : start()).finally(() => this.#waiting--);
      this.#last = running.catch(() => {});
      return await attempt.race(running);
    } finally {
      signal?.removeEventListener('abort', abort);
      attempt.end(undefined);
    }
  }
}
