import { anyPrecision } from '../backend/kernel.js';

/** A precision's arithmetic, with the twins of shaders/vectors/scalar.wgsl. */
export const scalarArithmetic = anyPrecision((real) => {
  const { add, mul, div, round, precision } = real;
  const leastSquare = precision === 'f64' ? 1e-290 : 1e-36;
  const root = (square: number) => (square > leastSquare ? round(Math.sqrt(square)) : 0);
  return {
    ...real,
    root,
    hypotenuse: (a: number, b: number) => root(add(mul(a, a), mul(b, b))),
    inverse: (a: number) => (a === 0 ? 0 : div(1, a)),
  };
});
