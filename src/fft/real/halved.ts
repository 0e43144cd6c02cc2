// A real line of even length n is a complex line of n/2 values. With w = exp(−2πi/n), the transforms E and O of the
// real and imaginary parts of that make X[k] = E[k] + wᵏ·O[k].
import type { Scope } from '../../backend/backend.js';
import type { Precision } from '../../base/precision.js';
import type { Sweep } from '../sweep.js';
import { unitRoot } from '../symmetry.js';
import { preparePairs } from './pairs.js';
import { complexLines, type Route } from './route.js';

export function halvedRoute(scope: Scope, precision: Precision, { length, count, inverse }: Sweep): Route {
  const period = length / 2;
  const stride = period + 1;
  const pairs = preparePairs(scope, precision, { lines: count, period, stride, JOINS: inverse }, (k) => {
    // β is wᵏ / 2i, and its conjugate for the inverse.
    const [cos, sin] = unitRoot(k, length);
    return [0.5, 0, sin / 2, (inverse ? cos : -cos) / 2];
  });
  const [source, target] = [period, inverse ? period : stride].map(complexLines);
  return {
    inner: { kind: 'complex', length: period, inverse, count, source, target, inPlace: [inverse] },
    around: (transform) => ({
      toleratesAliasing: false,
      run(input, output) {
        if (inverse) pairs(output, input);
        transform(inverse ? output : input, output);
        if (!inverse) pairs(output);
      },
    }),
  };
}
