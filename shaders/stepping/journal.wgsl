// The worst of the solves since the journal was last closed. The first four are a report's words.
struct Journal {
  status: f32,
  iterations: f32,
  residual: f32,
  error: f32,
  // 1 if a solve used up its iterations.
  ranOut: f32,
  // max|u|, once it is measured.
  size: f32,
}
