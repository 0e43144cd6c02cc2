// moments = diagonal·slopes + left·projected, a line a thread.
// #include "../backend/gpu/each-thread.wgsl"
struct Params { threads: u32, rank: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> diagonal: array<Packed4>;
@group(0) @binding(2) var<storage> slopes: array<Packed4>;
@group(0) @binding(3) var<storage> left: array<Packed4>;
@group(0) @binding(4) var<storage> projected: array<Packed4>;
@group(0) @binding(5) var<storage, read_write> moments: array<Packed4>;

fn work(line: u32) {
  let p = params;
  var sum = Real4();
  for (var j = p.rank; j > 0u; j--) {
    sum = add4(sum, mul4(unpack4(left[(j - 1u) * p.threads + line]), unpack4(projected[j - 1u])));
  }
  moments[line] = pack4(add4(sum, mul4(unpack4(diagonal[line]), unpack4(slopes[line]))));
}
