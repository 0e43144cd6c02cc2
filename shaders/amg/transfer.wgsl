// y = R·x, or with PROLONG y += P·x. As differences, P takes a constant to exactly that constant.
// #include "rows.wgsl"
struct Params { threads: u32, sliceBits: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(4) var<storage, read_write> y: array<Real>;

fn work(row: u32) {
  var value = multiplyRow(row, PROLONG);
  if (PROLONG) { value = add(y[row], value); }
  y[row] = value;
}
