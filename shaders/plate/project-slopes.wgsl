// Partial sums of right·slopes. Each of its `rank` rows is dealt out among `shares` threads.
// #include "../backend/gpu/each-thread.wgsl"
struct Params { threads: u32, lines: u32, rank: u32, shares: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> right: array<Packed4>;
@group(0) @binding(2) var<storage> slopes: array<Packed4>;
@group(0) @binding(3) var<storage, read_write> partials: array<Packed4>;

fn work(thread: u32) {
  let p = params;
  var sum = Real4();
  for (var i = thread / p.rank; i < p.lines; i += p.shares) {
    let line = p.lines - 1u - i;
    sum = add4(sum, mul4(unpack4(right[line * p.rank + thread % p.rank]), unpack4(slopes[line])));
  }
  partials[thread] = pack4(sum);
}
