// The host's view of shaders/grid/live/facts.wgsl.
import type { Data } from '../../backend/kernel.js';

export const FACT = {
  version: 0,
  invalid: 1,
  unit: 2,
  kPeak: 3,
  kLeast: 4,
  cPeak: 5,
  heldPeak: 6,
  liftPeak: 7,
  fluxPeak: 8,
  regions: 9,
  contraction: 10,
  response: 11,
};
export const FACTS = 12;

export const [FREE, HELD, SOLID] = [0, 1, 2];

/** The facts that are floats. */
export const floatsOf = (facts: Data) => new Float32Array(facts.buffer);

export const leastK = (facts: Data) => floatsOf(Uint32Array.of(~facts[FACT.kLeast]))[0];
