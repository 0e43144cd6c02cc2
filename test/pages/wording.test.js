// What the pages say about their figures, on figures that are made up to test it.
import { expect, test } from 'vitest';
import { verdict } from '../../examples/common/race-verdict.js';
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

test.each([
  ['precision-limit', 'f32', 1e-6, 'It is too tight for f32: choose a looser tolerance, or df64. '],
  ['time-limit', 'f32', 1e-8, 'It is too tight for f32: choose a looser tolerance, or df64. '],
  ['precision-limit', 'df64', 1e-10, 'It is too tight for df64: choose a looser tolerance. '],
  ['time-limit', 'f32', 1e-4, 'Allow more time, or choose a looser tolerance. '],
  ['refused', 'f32', 1e-8, ''],
  ['diverged', 'df64', 1e-8, ''],
])('a race that ends in %s, in %s at %d, advises "%s"', (outcome, precision, rtol, advice) => {
  expect(verdict([{ outcome }], { precision, rtol, stopped: false })).toBe(
    `No method reached the tolerance. ${advice}The race ran on the CPU.`,
  );
});

test('a race names a second winner only where the set-up changes the order', () => {
  const run = (name, setupMs, solveMs) => ({ name, outcome: 'converged', setupMs, solveMs });
  const against = (setupMs) => verdict([run('Direct', setupMs, 1), run('CG', 1, 20)], { stopped: false });
  expect(against(5)).toBe('Direct reached the tolerance soonest. The race ran on the CPU.');
  expect(against(50)).toBe(
    'Direct reached the tolerance soonest. Counting the set-up, CG did. The race ran on the CPU.',
  );
});
