// What the host asks of one solve.
struct Request {
  // The inputs stand for their values times 2^exponent.
  rhsExponent: f32,
  guessExponent: f32,
  hasGuess: f32,
  // 1 for `encode`, which minds NaN and infinity at the unknowns only.
  encoded: f32,
  rtol: f32,
  atolMantissa: f32,
  atolExponent: f32,
  settles: f32,
  goal: f32,
  // That of the boundary's share of the right-hand side.
  liftExponent: f32,
  // The f32 words of a value in each input: an f32 solver may work in df64.
  rhsWords: f32,
  guessWords: f32,
}
