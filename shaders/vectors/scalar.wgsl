// Guarded operations on one Real. Their twins are in src/vectors/scalar.ts.
const LEAST_SQUARE = 1e-36;

// By a Newton step from the f32 root.
fn root(square: Real) -> Real {
  let guess = real(sqrt(max(high(square), LEAST_SQUARE)));
  return choose(Real(), scale(add(guess, div(square, guess)), 0.5), high(square) > LEAST_SQUARE);
}

fn hypotenuse(a: Real, b: Real) -> Real { return root(add(mul(a, a), mul(b, b))); }

// 0 for 0.
fn inverse(a: Real) -> Real {
  let isZero = high(a) == 0.0;
  return choose(div(real(1.0), choose(a, real(1.0), isZero)), Real(), isZero);
}
