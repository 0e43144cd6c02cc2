import { gaussLegendre, type Rule } from '../../base/gauss-legendre.js';
import type { Estimate, Integrand } from './types.js';

export function applyRule({ nodes, weights }: Rule, f: Integrand, a: number, b: number) {
  const samples = nodes.map((node) => f(a + (b - a) * node));
  const sum = (values: number[]) => (b - a) * values.reduce((total, value, i) => total + weights[i] * value, 0);
  return { samples, value: sum(samples), size: sum(samples.map(Math.abs)) };
}

/** The rule of so many points. One of twice as many, with a node in the middle, shows its error. */
export function gauss(f: Integrand, a: number, b: number, points: number): Estimate {
  const [{ value }, finer] = [points, 2 * points + 1].map((n) => applyRule(gaussLegendre(n), f, a, b));
  return { value, size: finer.size, error: 2 * Math.abs(finer.value - value) };
}
