// Partial sums of a·b and, with PAIR, of a·c beside them.
// #include "flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> a: array<Packed4>;
@group(0) @binding(2) var<storage> b: array<Packed4>;
@group(0) @binding(3) var<storage> c: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> partials: array<Real>;

fn storeShares(at: u32, totals: Real4) {
  partials[select(at, 2u * at, PAIR)] = lane0(totals);
  if (PAIR) { partials[2u * at + 1u] = lane1(totals); }
}

fn work(thread: u32) {
  let range = groupsOf(thread);
  var first = Real4();
  var second = Real4();
  for (var g = range.x; g < range.y; g += 64u) {
    let factor = unpack4(a[g]);
    first = add4(first, mul4(factor, unpack4(b[g])));
    if (PAIR) { second = add4(second, mul4(factor, unpack4(c[g]))); }
  }
  leaveShares(thread, join4(total4(first), total4(second), Real(), Real()));
}
