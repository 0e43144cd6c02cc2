// Multiplies a load by its points' weights.
// #include "../../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> weights: array<Packed4>;
@group(0) @binding(2) var<storage, read_write> b: array<Packed4>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    b[g] = pack4(mul4(unpack4(b[g]), unpack4(weights[g])));
  }
}
