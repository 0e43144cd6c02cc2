// y = A·x, with partial sums of x·y.
// #include "march.wgsl"
@group(0) @binding(3) var<storage, read_write> y: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> partials: array<Real>;

var<private> sum: Real4;

fn visit(p: Params, at: Point4) {
  let product = masked4(at.applied, at.unknown);
  y[at.group] = pack4(product);
  sum = add4(sum, mul4(at.x, product));
}

fn storeShares(at: u32, totals: Real4) { partials[at] = lane0(totals); }

fn work(thread: u32) {
  march(params, thread);
  leaveShares(thread, splat4(total4(sum)));
}
