// Rounds x to f32, in place.
// #include "flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> x: array<Packed4>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) { x[g] = pack4(real4(high4(unpack4(x[g])))); }
}
