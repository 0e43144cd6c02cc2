// r = b − A·x. The matrix holds −A.
// #include "rows.wgsl"
struct Params { threads: u32, sliceBits: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(4) var<storage> b: array<Real>;
@group(0) @binding(5) var<storage, read_write> r: array<Real>;

fn work(thread: u32) {
  let row = indices[headOf(thread)];
  r[row] = add(b[row], multiplyRow(thread, true));
}
