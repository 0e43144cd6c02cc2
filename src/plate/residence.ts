// A factor on a solver's backend, in a scope of its own, so that it outlasts the engines that `update` replaces.
import { buildInScope, type Backend, type Scope } from '../backend/backend.js';
import type { Plate } from './description.js';
import type { Resident } from './general-system.js';

export class Residence {
  readonly backend: Backend;
  /** Plates that differ only in their columns share their `body`, and so an entry. */
  readonly #kept = new Map<Plate['body'], { scope: Scope; built: Resident }>();
  #closed = false;

  constructor(backend: Backend) {
    this.backend = backend;
  }

  async of({ body }: Plate, upload: (scope: Scope) => Promise<Resident>): Promise<Resident> {
    const entry = this.#kept.get(body) ?? (await buildInScope(this.backend, upload));
    if (this.#closed) entry.scope.release();
    else this.#kept.set(body, entry);
    return entry.built;
  }

  /** Frees what none of these plates needs. */
  keepOnly(plates: Plate[]): void {
    for (const [body, { scope }] of this.#kept) {
      if (plates.some((plate) => plate.body === body)) continue;
      scope.release();
      this.#kept.delete(body);
    }
  }

  /** Frees all, and whatever is still being uploaded. */
  close(): void {
    this.#closed = true;
    this.keepOnly([]);
  }
}
