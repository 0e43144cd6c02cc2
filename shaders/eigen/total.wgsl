// Adds up partial sums that lie params.threads apart, and puts the totals at params.at.
// #include "../backend/gpu/each-thread.wgsl"
struct Params { threads: u32, count: u32, at: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> partials: array<Packed4>;
@group(0) @binding(2) var<storage, read_write> totals: array<Packed4>;

fn work(thread: u32) {
  let p = params;
  var sum = Real4();
  for (var i = thread; i < p.count; i += p.threads) { sum = add4(sum, unpack4(partials[i])); }
  totals[p.at + thread] = pack4(sum);
}
