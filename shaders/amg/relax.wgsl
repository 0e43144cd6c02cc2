// next = x + weights·(b − A·x) in the rows of the threads from `first` up to `end`, and next = x in the others.
// The matrix holds −A. With FROM_ZERO, x is taken as 0 and not read.
// #include "rows.wgsl"
struct Params { threads: u32, sliceBits: u32, first: u32, end: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(4) var<storage> b: array<Real>;
@group(0) @binding(5) var<storage> weights: array<Real>;
@group(0) @binding(6) var<storage, read_write> next: array<Real>;

fn work(thread: u32) {
  let row = indices[headOf(thread)];
  var value = Real();
  if (!FROM_ZERO) { value = x[row]; }
  if (thread >= params.first && thread < params.end) {
    var residual = b[row];
    if (!FROM_ZERO) { residual = add(residual, multiplyRow(thread, true)); }
    let weight = weights[row];
    value = choose(Real(), add(value, mul(weight, residual)), high(weight) != 0.0);
  }
  next[row] = value;
}
