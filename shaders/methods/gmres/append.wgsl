// v = w / ‖w‖ becomes the basis's newest vector.
// #include "../../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> columns: u32;
@group(0) @binding(2) var<storage> inverseNorm: Real;
@group(0) @binding(3) var<storage> w: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> basis: array<Packed4>;
@group(0) @binding(5) var<storage, read_write> v: array<Packed4>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  let factor = splat4(inverseNorm);
  let start = columns * params.groups;
  for (var g = range.x; g < range.y; g += 64u) {
    let unit = pack4(mul4(factor, unpack4(w[g])));
    basis[start + g] = unit;
    v[g] = unit;
  }
}
