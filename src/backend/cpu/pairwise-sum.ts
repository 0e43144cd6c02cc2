import type { Arithmetic } from './arithmetic.js';

/** A twin sums runs of about this many terms plainly, and the runs pairwise. */
export const RUN = 64;

/** Adds terms as the leaves of a binary tree, so that the error grows with the logarithm of their number. */
export class PairwiseSum {
  readonly #add: Arithmetic['add'];
  readonly #pending: number[] = [];
  #count = 0;

  constructor(add: Arithmetic['add']) {
    this.#add = add;
  }

  push(term: number): void {
    for (let count = this.#count++; count & 1; count >>= 1) term = this.#add(this.#pending.pop()!, term);
    this.#pending.push(term);
  }

  get total(): number {
    return this.#pending.reduceRight((sum, term) => this.#add(sum, term), 0);
  }
}
