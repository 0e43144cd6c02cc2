// Partial sums of a vector's squares, as a residual's are counted.
// #include "flat.wgsl"
// #include "row-scale.wgsl"
// #include "squares.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> values: array<Packed4>;
@group(0) @binding(2) var<storage> rowScale: array<u32>;
@group(0) @binding(3) var<storage, read_write> partials: array<f32>;

fn storeShares(at: u32, totals: Real4) { partials[at] = high4(totals).x; }

fn work(thread: u32) {
  let range = groupsOf(thread);
  let normScale = control.normScale;
  var sum = vec4f();
  for (var g = range.x; g < range.y; g += 64u) {
    var value = high4(unpack4(values[g]));
    if (SCALED) { value *= unpackRowScale(rowScale[g]); }
    sum += squares(value, normScale);
  }
  leaveShares(thread, real4(vec4f(dot(sum, vec4f(1.0)))));
}
