// Between the solver's precision and the inner one: wide = narrow with WIDEN, and otherwise narrow = wide.
// #include "flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> wide: array<Packed4>;
@group(0) @binding(2) var<storage, read_write> narrow: array<vec4f>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    if (WIDEN) { wide[g] = pack4(real4(narrow[g])); } else { narrow[g] = high4(unpack4(wide[g])); }
  }
}
