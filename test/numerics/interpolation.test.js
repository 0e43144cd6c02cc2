import { interpolate } from 'gridsolve/numerics';
import { expect, test } from 'vitest';
import { expectNear } from './close.js';

const spaced = (count, last) => Array.from({ length: count }, (_, i) => (i * last) / (count - 1));

test('the values are those of Zhang, He and Qin, Examples 4.3 and 4.6', () => {
  const x = [0.35, 0.5, 0.65, 0.8, 0.95];
  expectNear(
    interpolate(
      x,
      x.map((t) => Math.hypot(1, Math.cosh(t))),
      { kind: 'polynomial' },
    )(0.7),
    1.604821271373747,
    1e-15,
  );
  const y = [0.28, 1.75, 3.43, 3.29, 4.48, 6, 7.37, 8.48, 9.27, 9.6, 9.92];
  expectNear(
    [undefined, 'natural'].map((ends) => interpolate(spaced(11, 15), y, { ends })(0.7)),
    [0.70299026, 0.88908882],
    1e-8,
  );
});

test.each([
  [{}, [1.982574647887, 5.272563380282, -11.58822023047, -0.8105616730687, 9.48525394793]],
  [{ ends: 'natural' }, [1.756829126876, 4.95365893588, -5, -0.8643451568895, 11.32209242838]],
  [{ ends: 'periodic' }, [-0.03008515242755, 4.513251035002, 0.4576237297704, -1.41003575461, 17.63999601093]],
  [{ ends: [2, -1] }, [1.65821849126, 3.962896044158, 15.48466727998, -0.8388244914648, 12.69583716651]],
  [{ kind: 'monotone' }, [1.8828, 5.6032, 1.2, -0.9955555555556, 9.598611111111]],
])("%j on uneven nodes has SciPy's values, slope and integral", (options, expected) => {
  const curve = interpolate([0, 1, 2.5, 3, 5, 5.5], [1, 3, 2, 2, 7, 1], options);
  expectNear([curve(0.3), curve(5.2), curve(6), curve.derivative(1.7), curve.integral(-1, 4)], expected, 1e-11);
});

test.each([
  [{}, 4],
  [{ ends: 'natural' }, 2],
  [{ ends: [1, Math.E] }, 4],
  [{ kind: 'monotone' }, 3],
])('%j has order %i', (options, order) => {
  const errorWith = (count) => {
    const curve = interpolate(spaced(count, 1), spaced(count, 1).map(Math.exp), options);
    return Math.max(...spaced(1500, 1).map((t) => Math.abs(curve(t) - Math.exp(t))));
  };
  expectNear(Math.log2(errorWith(33) / errorWith(65)), order, 0.1);
});

test('two points give a line, and three a parabola', () => {
  for (const kind of ['spline', 'polynomial', 'monotone'])
    expectNear(interpolate([1, 3], [2, 6], { kind })(4), 8, 1e-14);
  const parabola = interpolate([0, 1, 3], [0, 1, 9]);
  expectNear([parabola(2), parabola.derivative(0.5, 2), parabola.derivative(1, 5)], [4, 2, 0], 1e-14);
  expectNear(interpolate([0, 1, 3], [1, 2, 1], { ends: 'periodic' }).derivative(0), 0.5, 1e-15);
});

test('a polynomial on 1,500 Chebyshev points is exact to rounding, in any units', () => {
  const x = spaced(1500, Math.PI).map((angle) => 1e-9 * Math.cos(angle));
  const curve = interpolate(
    x,
    x.map((t) => 1 / (1 + 25e18 * t * t)),
    { kind: 'polynomial' },
  );
  expectNear([curve(0.2e-9), curve(x[0]), 1e9 * curve.integral(-1e-9, 1e-9)], [0.5, 1 / 26, 0.4 * Math.atan(5)], 1e-13);
  expectNear(1e-9 * curve.derivative(0.2e-9), -2.5, 1e-10);
  expectNear(interpolate([0, 1, 2, 3], [0, 1, 8, 27], { kind: 'polynomial' })(1e6) / 1e18, 1, 1e-14);
});

test('bad nodes are named', () => {
  expect(() => interpolate([0, 1, 1], [1, 2, 3])).toThrow('x[1] and x[2] are both 1');
  expect(() => interpolate([0, 2, 1], [1, 2, 3], { kind: 'polynomial' })).toThrow('x[2] = 1 is out of order');
  expect(() => interpolate([0, 1], [1, NaN])).toThrow('y[1]');
  expect(() => interpolate([0, 1], [1, 2, 3])).toThrow('x has 2 values and y has 3');
  expect(() => interpolate([0, 1], [1, 2], { ends: 'periodic' })).toThrow('end where it starts');
});
