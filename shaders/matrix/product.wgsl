// y = A·x, and the partial sums of x·y.
// #include "rows.wgsl"
struct Params { threads: u32, groups: u32, span: u32, size: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(5) var<storage, read_write> y: array<Packed4>;
@group(0) @binding(6) var<storage, read_write> partials: array<Real>;

fn storeShares(at: u32, totals: Real4) { partials[at] = lane0(totals); }

fn work(thread: u32) {
  let size = params.size;
  let range = groupsOf(thread);
  var sum = Real4();
  for (var g = range.x; g < range.y; g += 64u) {
    let rows = multiplyRows(g, size);
    y[g] = pack4(rows.product);
    sum = add4(sum, mul4(rows.x, rows.product));
  }
  leaveShares(thread, splat4(total4(sum)));
}
