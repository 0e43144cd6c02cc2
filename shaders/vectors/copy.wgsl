// destination = source, or 0 with CLEAR.
// #include "flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> source: array<Packed4>;
@group(0) @binding(2) var<storage, read_write> destination: array<Packed4>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    if (CLEAR) { destination[g] = Packed4(); } else { destination[g] = source[g]; }
  }
}
