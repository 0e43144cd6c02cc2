// Partial sums of a·b, a·a and b·b: a product, and the lengths that tell whether it is more than rounding error.
// #include "../../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> a: array<Packed4>;
@group(0) @binding(2) var<storage> b: array<Packed4>;
@group(0) @binding(3) var<storage, read_write> partials: array<Real>;

fn storeShares(at: u32, totals: Real4) {
  partials[3u * at] = lane0(totals);
  partials[3u * at + 1u] = lane1(totals);
  partials[3u * at + 2u] = lane2(totals);
}

fn work(thread: u32) {
  let range = groupsOf(thread);
  var ab = Real4();
  var aa = Real4();
  var bb = vec4f();
  for (var g = range.x; g < range.y; g += 64u) {
    let first = unpack4(a[g]);
    let second = unpack4(b[g]);
    ab = add4(ab, mul4(first, second));
    aa = add4(aa, mul4(first, first));
    bb += high4(second) * high4(second);
  }
  leaveShares(thread, join4(total4(ab), total4(aa), real(dot(bb, vec4f(1.0))), Real()));
}
