// A matrix as src/amg/packed-rows.ts lays it out, in slices of 2^params.sliceBits rows, and the vector it multiplies.
// #include "../backend/gpu/each-thread.wgsl"
@group(0) @binding(1) var<storage> indices: array<u32>;
@group(0) @binding(2) var<storage> values: array<Real>;
@group(0) @binding(3) var<storage> x: array<Real>;

fn headOf(thread: u32) -> u32 {
  return indices[thread >> params.sliceBits] + (thread & ((1u << params.sliceBits) - 1u));
}

// head·x[anchor] + Σ value·(x[column] − x[anchor]), or without `differences` the plain sum of products.
fn multiplyRow(thread: u32, differences: bool) -> Real {
  let head = headOf(thread);
  let end = indices[(thread >> params.sliceBits) + 1u];
  let height = 1u << params.sliceBits;
  let own = x[indices[head]];
  var sum = Real();
  for (var at = head + height; at < end; at += height) {
    var other = x[indices[at]];
    if (differences) { other = rounded(sub(other, own)); }
    sum = add(sum, mul(values[at], other));
  }
  return add(sum, mul(values[head], own));
}
