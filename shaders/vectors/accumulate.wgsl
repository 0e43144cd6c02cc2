// x += e, or x = e with REPLACE. The correction is `narrow` in the inner precision if NARROW, and otherwise `wide`.
// #include "flat.wgsl"
// #include "peaks.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> wide: array<Packed4>;
@group(0) @binding(2) var<storage> narrow: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> x: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> peaks: array<atomic<u32>>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  var step = vec4f();
  for (var g = range.x; g < range.y; g += 64u) {
    var e: Real4;
    if (NARROW) { e = real4(narrow[g]); } else { e = unpack4(wide[g]); }
    step = max(step, abs(high4(e)));
    if (REPLACE) { x[g] = pack4(e); } else { x[g] = pack4(add4(unpack4(x[g]), e)); }
  }
  raisePeak(STEP, step);
}
