// Adds up each thread's `shares` partial sums, and then the lanes of parities that are merged.
// #include "../backend/gpu/each-thread.wgsl"
struct Params { threads: u32, shares: u32, first: u32, mergeX: u32, mergeY: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> partials: array<Packed4>;
@group(0) @binding(2) var<storage, read_write> totals: array<Packed4>;

fn work(thread: u32) {
  let p = params;
  var sum = Real4();
  for (var part = 0u; part < p.shares; part++) { sum = add4(sum, unpack4(partials[part * p.threads + thread])); }
  if (p.mergeX != 0u) { sum = add4(sum, join4(lane1(sum), lane0(sum), lane3(sum), lane2(sum))); }
  if (p.mergeY != 0u) { sum = add4(sum, join4(lane2(sum), lane3(sum), lane0(sum), lane1(sum))); }
  totals[p.first + thread] = pack4(sum);
}
