// y = A·x, and each thread's share of x·y.
// #include "march.wgsl"
struct Params { size: vec3u, rows: u32, threads: u32 }
@group(0) @binding(6) var<storage, read_write> y: array<Packed4>;
@group(0) @binding(7) var<storage, read_write> partials: array<Real>;

var<private> sum: Real4;

fn visit(p: Params, group: Group) {
  y[group.index] = pack4(group.applied);
  sum = add4(sum, mul4(group.centre, group.applied));
}

fn storeShares(at: u32, totals: Real4) { partials[at] = lane0(totals); }

fn work(thread: u32) {
  march(thread);
  leaveShares(thread, splat4(total4(sum)));
}
