import { checkChoice, checkNumber, checkOptions, checkWholeNumber } from '../../base/checks.js';
import { invalidInput } from '../../base/errors.js';
import { largestMagnitude } from '../../base/precision.js';
import { checkNumbers, checkPair } from '../callbacks.js';
import { barycentric } from './barycentric.js';
import { hermite } from './hermite.js';
import { monotoneSlopes } from './monotone.js';
import { splineSlopes } from './spline.js';
import type { Curve, Interpolant, InterpolationOptions } from './types.js';

/** Periodic data may miss closing by this share of its size, as sin(2π) misses 0. */
const CLOSURE = 1e-12;

/**
 * A function through the points (x[i], y[i]). The nodes x must ascend; a polynomial's may descend instead.
 *
 * @example
 * const conductivity = interpolate([200, 300, 400, 600], [413, 401, 393, 379], { kind: 'monotone' });
 * conductivity(350);
 */
export function interpolate(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  options: InterpolationOptions = {},
): Interpolant {
  checkOptions('interpolate', options, ['kind', 'ends']);
  const kind = checkChoice('kind', options.kind ?? 'spline', ['spline', 'polynomial', 'monotone']);
  if (options.ends !== undefined && kind !== 'spline')
    throw invalidInput(`Kind '${kind}' takes no ends. They are for 'spline'.`);
  const least = kind === 'polynomial' ? 1 : 2;
  const [nodes, values] = [checkNumbers('x', x, least), checkNumbers('y', y, least)];
  if (nodes.length !== values.length) {
    throw invalidInput(`x has ${nodes.length} values and y has ${values.length}. Give one y for each x.`);
  }
  checkOrder(nodes, kind === 'polynomial' && nodes[0] > nodes.at(-1)! ? -1 : 1);
  const curve =
    kind === 'polynomial'
      ? barycentric(nodes, values)
      : kind === 'monotone'
        ? hermite(nodes, values, monotoneSlopes(nodes, values), false)
        : spline(nodes, values, options.ends);
  return Object.assign((at: number) => curve.derivative(checkNumber('x', at), 0), {
    derivative: (at: number, order = 1) => curve.derivative(checkNumber('x', at), checkWholeNumber('order', order, 0)),
    integral: (a: number, b: number) => curve.integral(checkNumber('a', a), checkNumber('b', b)),
  });
}

function checkOrder(x: number[], direction: number): void {
  const i = x.findIndex((node, i) => i > 0 && direction * (node - x[i - 1]) <= 0);
  if (i < 0) return;
  throw invalidInput(
    x[i] === x[i - 1]
      ? `x[${i - 1}] and x[${i}] are both ${x[i]}. A node must not be repeated.`
      : `x[${i}] = ${x[i]} is out of order after x[${i - 1}] = ${x[i - 1]}. Sort the points by increasing x.`,
  );
}

function spline(x: number[], y: number[], given: InterpolationOptions['ends'] = 'not-a-knot'): Curve {
  const ends =
    typeof given === 'object'
      ? checkPair('ends', given)
      : checkChoice('ends', given, ['not-a-knot', 'natural', 'periodic'] as const);
  if (ends === 'periodic' && Math.abs(y[0] - y.at(-1)!) > CLOSURE * largestMagnitude(y)) {
    throw invalidInput(
      `A periodic spline must end where it starts, but y[0] is ${y[0]} and y[${y.length - 1}] is ${y.at(-1)}.`,
    );
  }
  return hermite(x, y, splineSlopes(x, y, ends), ends === 'periodic');
}
