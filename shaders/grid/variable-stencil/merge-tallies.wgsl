// Merges the (sum, peak) tallies from bounds[n] up to bounds[n + 1] into one, with SHARES threads for each n.
// #include "../../backend/gpu/each-thread.wgsl"
struct Params { threads: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> bounds: array<u32>;
@group(0) @binding(2) var<storage> tallies: array<Real>;
@group(0) @binding(3) var<storage, read_write> merged: array<Real>;

fn storeShares(at: u32, totals: Real4) {
  merged[2u * at] = lane0(totals);
  merged[2u * at + 1u] = lane1(totals);
}

fn work(thread: u32) {
  let end = bounds[thread / SHARES + 1u];
  var sum = Real();
  var peak = 0.0;
  // Runs of 16 terms keep the rounding error near that of a pairwise sum.
  for (var start = bounds[thread / SHARES] + thread % SHARES; start < end; start += 16u * SHARES) {
    var run = Real();
    for (var i = start; i < min(end, start + 16u * SHARES); i += SHARES) {
      run = add(run, tallies[2u * i]);
      peak = max(peak, high(tallies[2u * i + 1u]));
    }
    sum = add(sum, run);
  }
  leaveShares(thread, join4(sum, real(peak), Real(), Real()));
}
