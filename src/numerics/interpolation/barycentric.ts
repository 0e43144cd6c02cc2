// The polynomial through all the points, in barycentric form (Berrut and Trefethen, 2004).
import { gaussLegendre } from '../../base/gauss-legendre.js';
import { lazy } from '../../base/lazy.js';
import { exponentOf, timesPowerOfTwo } from '../../base/precision.js';
import { applyRule } from '../quadrature/gauss.js';
import type { Curve } from './types.js';

/** Π (t − xⱼ) over the nodes other than t, as mantissa·2^exponent: a few hundred factors would overflow. */
function distanceProduct(x: number[], t: number) {
  let [mantissa, exponent] = [1, 0];
  for (const node of x) {
    mantissa *= t - node || 1;
    if (Math.abs(mantissa) < 1e30 && Math.abs(mantissa) > 1e-30) continue;
    const shift = exponentOf(mantissa);
    [mantissa, exponent] = [timesPowerOfTwo(mantissa, -shift), exponent + shift];
  }
  return { mantissa, exponent };
}

export function barycentric(x: number[], y: number[]): Curve {
  const products = x.map((node) => distanceProduct(x, node));
  const unit = products.reduce((least, { exponent }) => Math.min(least, exponent), Infinity);
  // wⱼ = 1 / Π (xⱼ − xₖ), times 2^unit.
  const weights = products.map(({ mantissa, exponent }) => timesPowerOfTwo(1 / mantissa, unit - exponent));

  function valueAt(values: number[], t: number): number {
    const terms = x.map((node, j) => weights[j] / (t - node));
    const hit = terms.findIndex((term) => !Number.isFinite(term));
    if (hit >= 0) return values[hit];
    const sum = terms.reduce((total, term, j) => total + term * values[j], 0);
    if ((t - x[0]) * (t - x.at(-1)!) < 0) return sum / terms.reduce((total, term) => total + term, 0);
    // Beyond the nodes that denominator cancels, and only the first form is stable.
    const { mantissa, exponent } = distanceProduct(x, t);
    return timesPowerOfTwo(sum * mantissa, exponent - unit);
  }

  /** A derivative is a polynomial too, so its values at the nodes give it everywhere. */
  const differentiate = (values: number[]) =>
    x.map(
      (own, i) =>
        x.reduce((sum, node, j) => (i === j ? sum : sum + (weights[j] * (values[j] - values[i])) / (own - node)), 0) /
        weights[i],
    );
  const derivatives = [y];
  const exactRule = lazy(() => gaussLegendre(Math.ceil(x.length / 2)));
  return {
    derivative(t, order) {
      if (order >= x.length) return 0;
      while (derivatives.length <= order) derivatives.push(differentiate(derivatives.at(-1)!));
      return valueAt(derivatives[order], t);
    },
    integral: (a, b) => applyRule(exactRule(), (t) => valueAt(y, t), a, b).value,
  };
}
