// r = b − K·x without the columns, from the moments of bend.wgsl: each link passes on the difference of its ends' moments.
// #include "energy.wgsl"
// #include "../vectors/row-scale.wgsl"
@group(0) @binding(3) var<storage> moments: array<Real>;
@group(0) @binding(4) var<storage> rowScale: array<u32>;
@group(0) @binding(5) var<storage> b: array<Real>;
@group(0) @binding(6) var<storage, read_write> r: array<Real>;

fn twistOf(cell: u32, exists: bool) -> Real { return choose(Real(), moments[placeOf(TWIST, cell)], exists); }

fn forceAt(at: u32) -> Real {
  let point = pointOf(at);
  let strides = vec2u(1u, params.pitch);
  let inside = point > vec2u();
  // Beyond the grid there is no link, so the point stands in for its neighbour.
  let before = select(vec2u(at), at - strides, inside);
  let after = select(vec2u(at), at + strides, point < params.last);
  let alongX = secondDifference(moments[placeOf(XX, before.x)], moments[placeOf(XX, at)], moments[placeOf(XX, after.x)]);
  let alongY = secondDifference(moments[placeOf(YY, before.y)], moments[placeOf(YY, at)], moments[placeOf(YY, after.y)]);
  let north = sub(twistOf(at, true), twistOf(before.x, inside.x));
  let south = sub(twistOf(before.y, inside.y), twistOf(before.x + before.y - at, all(inside)));
  return add(add(add(alongX, alongY), sub(north, south)), mul(energy[placeOf(BED, at)], x[at]));
}

fn work(thread: u32) {
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    let scales = unpackRowScale(rowScale[g]);
    for (var n = 0u; n < 4u; n++) {
      let at = 4u * g + n;
      r[at] = choose(Real(), sub(b[at], forceAt(at)), scales[n] > 0.0);
    }
  }
}
