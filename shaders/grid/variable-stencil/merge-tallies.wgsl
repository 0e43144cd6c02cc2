// Merges the (sum, peak) tallies from bounds[thread] up to bounds[thread + 1] into one.
// #include "../../backend/gpu/each-thread.wgsl"
struct Params { threads: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> bounds: array<u32>;
@group(0) @binding(2) var<storage> tallies: array<Real>;
@group(0) @binding(3) var<storage, read_write> merged: array<Real>;

fn work(thread: u32) {
  let end = bounds[thread + 1u];
  var sum = Real();
  var peak = 0.0;
  // Runs of 16 terms keep the rounding error near that of a pairwise sum.
  for (var start = bounds[thread]; start < end; start += 16u) {
    var run = Real();
    for (var i = start; i < min(end, start + 16u); i++) {
      run = add(run, tallies[2u * i]);
      peak = max(peak, high(tallies[2u * i + 1u]));
    }
    sum = add(sum, run);
  }
  merged[2u * thread] = sum;
  merged[2u * thread + 1u] = real(peak);
}
