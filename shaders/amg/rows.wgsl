// A matrix as src/amg/packed-rows.ts lays it out, in slices of 2^SLICE_BITS rows, and the vector it multiplies.
// #include "../backend/gpu/each-thread.wgsl"
@group(0) @binding(1) var<storage> indices: array<u32>;
@group(0) @binding(2) var<storage> values: array<Real>;
@group(0) @binding(3) var<storage> x: array<Real>;

const HEIGHT = 1u << u32(SLICE_BITS);

fn headOf(thread: u32) -> u32 { return indices[thread / HEIGHT] + thread % HEIGHT; }

// head·x[anchor] + Σ value·(x[column] − x[anchor]), or without `differences` the plain sum of products.
fn multiplyRow(thread: u32, differences: bool) -> Real {
  let head = headOf(thread);
  let end = indices[thread / HEIGHT + 1u];
  let own = x[indices[head]];
  var sum = Real();
  for (var at = head + HEIGHT; at < end; at += HEIGHT) {
    var other = x[indices[at]];
    if (differences) { other = rounded(sub(other, own)); }
    sum = add(sum, mul(values[at], other));
  }
  return add(sum, mul(values[head], own));
}
