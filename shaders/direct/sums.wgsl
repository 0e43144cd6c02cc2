// A stage of a solve, with a thread for each sum.
// #include "../backend/gpu/each-thread.wgsl"
// #include "sum.wgsl"
struct Params { threads: u32, first: u32 }
@group(0) @binding(0) var<uniform> params: Params;

fn work(thread: u32) {
  let sum = sums[params.first + thread];
  slots[sum.x] = shareOfSum(sum, 0u, 1u);
}
