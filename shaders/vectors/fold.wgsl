// Shortens a long list of partial sums, so that one workgroup can finish it quickly.
// #include "../backend/gpu/each-thread.wgsl"
struct Params { threads: u32, count: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> partials: array<Real>;
@group(0) @binding(2) var<storage, read_write> folded: array<Real>;

// params.threads is a multiple of the number of parts, so each thread stays within one part.
fn work(thread: u32) {
  let p = params;
  var sum = Real();
  for (var i = thread; i < p.count; i += p.threads) { sum = add(sum, partials[i]); }
  folded[thread] = sum;
}
