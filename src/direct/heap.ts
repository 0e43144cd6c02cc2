/** A binary heap of items by least key. An item whose key falls is pushed again, and its reader skips the stale copy. */
export class Heap {
  size = 0;
  readonly #keys: number[] = [];
  readonly #items: number[] = [];

  push(item: number, key: number): void {
    const keys = this.#keys;
    const items = this.#items;
    let at = this.size++;
    for (let above = (at - 1) >> 1; at > 0 && keys[above] >= key; at = above, above = (at - 1) >> 1) {
      keys[at] = keys[above];
      items[at] = items[above];
    }
    keys[at] = key;
    items[at] = item;
  }

  pop(): number {
    const keys = this.#keys;
    const items = this.#items;
    const top = items[0];
    const last = --this.size;
    let at = 0;
    for (let below = 1; below < last; at = below, below = 2 * at + 1) {
      if (below + 1 < last && keys[below + 1] < keys[below]) below++;
      if (keys[below] >= keys[last]) break;
      keys[at] = keys[below];
      items[at] = items[below];
    }
    keys[at] = keys[last];
    items[at] = items[last];
    return top;
  }
}
