// An open compute pass. In a submit of our own it is cut wherever the next dispatch would overrun the budget.
import type { Vector } from '../backend.js';

export class Recording {
  /** The state that guards the kernels. */
  state?: Vector;
  #pass: GPUComputePassEncoder;
  #spent = 0;
  readonly #cut?: () => GPUCommandEncoder;

  /** `cut` submits what is recorded, and gives the encoder to go on with. A caller's encoder cannot be cut. */
  constructor(encoder: GPUCommandEncoder, cut?: () => GPUCommandEncoder) {
    this.#pass = beginPass(encoder);
    this.#cut = cut;
  }

  /** The pass for a dispatch that takes this share of a submit. */
  passFor(share: number): GPUComputePassEncoder {
    if (this.#cut && this.#spent > 0 && this.#spent + share > 1) {
      this.end();
      this.#pass = beginPass(this.#cut());
      this.#spent = 0;
    }
    this.#spent += share;
    return this.#pass;
  }

  end(): void {
    this.#pass.end();
  }
}

const beginPass = (encoder: GPUCommandEncoder) => encoder.beginComputePass({ label: 'gridsolve' });
