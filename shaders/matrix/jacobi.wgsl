// next = x + weights·(b − A·x), with the weights ω / aᵢᵢ.
// #include "rows.wgsl"
struct Params { threads: u32, groups: u32, span: u32, size: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(5) var<storage> b: array<Packed4>;
@group(0) @binding(6) var<storage> weights: array<Packed4>;
@group(0) @binding(7) var<storage, read_write> next: array<Packed4>;

fn work(thread: u32) {
  let size = params.size;
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    if (FROM_ZERO) {
      next[g] = pack4(mul4(unpack4(weights[g]), unpack4(b[g])));
    } else {
      let rows = multiplyRows(g, size);
      next[g] = pack4(add4(rows.x, mul4(unpack4(weights[g]), sub4(unpack4(b[g]), rows.product))));
    }
  }
}
