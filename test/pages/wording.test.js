// What the pages say about their figures, on figures that are made up to test it.
import { expect, test } from 'vitest';
import { describeReduction } from '../../examples/flow/reduction.js';

test.each([
  [3, 0.002, 'reduced 1500-fold'],
  [3, 2, 'reduced 1.5-fold'],
  [3, 0, 'all removed'],
  [3, 2.99, 'about the same'],
  [3, 4, 'more than before'],
  [4e-14, 0.013, 'more than before'],
  [0, 0.013, 'more than before'],
  [4e-14, 3.2e-14, 'none to remove'],
  [0, 0, 'none to remove'],
])('a divergence that goes from %d to %d is "%s"', (before, after, text) => {
  expect(describeReduction(before, after)).toBe(text);
});
