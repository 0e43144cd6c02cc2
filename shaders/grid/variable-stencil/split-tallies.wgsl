// Passes the residual's tallies on as partial sums and a peak: that kernel has no bindings left for them.
// #include "../../backend/gpu/each-thread.wgsl"
// #include "../../vectors/peaks.wgsl"
struct Params { threads: u32, count: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> tallies: array<vec2f>;
@group(0) @binding(2) var<storage, read_write> partials: array<f32>;
@group(0) @binding(3) var<storage, read_write> peaks: array<atomic<u32>>;

fn storeShares(at: u32, totals: Real4) { partials[at] = totals.x; }

fn work(thread: u32) {
  let p = params;
  var total = vec2f();
  for (var i = thread; i < p.count; i += p.threads) {
    let tally = tallies[i];
    total = vec2f(total.x + tally.x, max(total.y, tally.y));
  }
  leaveShares(thread, vec4f(total.x));
  raisePeak(SIZE, vec4f(total.y));
}
