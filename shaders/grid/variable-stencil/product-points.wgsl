// product.wgsl in the light shape.
// #include "points.wgsl"
struct Params { size: vec3u, rows: u32, threads: u32 }
@group(0) @binding(6) var<storage, read_write> y: array<Real>;
@group(0) @binding(7) var<storage, read_write> partials: array<Real>;

var<private> sum: Real;

fn visit(p: Params, at: u32, point: vec3u, centre: Real, applied: Real) {
  y[at] = applied;
  sum = add(sum, mul(centre, applied));
}

fn storeShares(at: u32, totals: Real4) { partials[at] = lane0(totals); }

fn work(thread: u32) {
  march(thread);
  leaveShares(thread, splat4(sum));
}
