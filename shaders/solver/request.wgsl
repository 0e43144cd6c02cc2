// What the host asks of one solve.
struct Request {
  // The inputs stand for their values times 2^exponent.
  rhsExponent: f32,
  guessExponent: f32,
  hasGuess: f32,
  // 1 to refuse NaN and infinity anywhere, 0 at the unknowns only.
  strict: f32,
  rtol: f32,
  atolMantissa: f32,
  atolExponent: f32,
  settles: f32,
}
