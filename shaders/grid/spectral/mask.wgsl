// Sets every value that is no unknown to 0.
// #include "../../vectors/flat.wgsl"
// #include "../../vectors/row-scale.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> z: array<Packed4>;
@group(0) @binding(2) var<storage> rowScale: array<u32>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    z[g] = pack4(choose4(Real4(), unpack4(z[g]), unpackRowScale(rowScale[g]) != vec4f()));
  }
}
