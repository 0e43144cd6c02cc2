// The geometry of one radix step. See Stage in src/fft/stages.ts.
struct Stage {
  span: u32,
  rest: u32,
  width: u32,
  butterflies: u32,
  inWidth: u32,
  outWidth: u32,
  twiddles: u32,
  before: u32,
  after: u32,
}
