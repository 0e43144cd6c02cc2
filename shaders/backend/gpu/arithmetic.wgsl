// Exercises Real's operations, alone and chained, for the check of df64.
// #include "each-thread.wgsl"
struct Params { threads: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> a: array<Real>;
@group(0) @binding(2) var<storage> b: array<Real>;
@group(0) @binding(3) var<storage, read_write> results: array<Real>;

fn storeLanes(at: u32, value: Real4) {
  results[at] = lane0(value);
  results[at + 4u] = lane1(value);
  results[at + 8u] = lane2(value);
  results[at + 12u] = lane3(value);
}

fn work(thread: u32) {
  let first = 4u * thread;
  let x = join4(a[first], a[first + 1u], a[first + 2u], a[first + 3u]);
  let y = join4(b[first], b[first + 1u], b[first + 2u], b[first + 3u]);
  storeLanes(4u * first, add4(x, y));
  storeLanes(4u * first + 1u, mul4(x, y));
  for (var i = first; i < first + 4u; i++) {
    results[4u * i + 2u] = div(a[i], b[i]);
    results[4u * i + 3u] = mul(sub(a[i], b[i]), a[i]);
  }
}
