// The moments of x, weighted by their areas: the derivatives of the energy by each second difference and twist.
// On the grid's edge the point inside stands for both neighbours, so a moment there is stored twice over.
// #include "energy.wgsl"
// #include "../vectors/peaks.wgsl"
@group(0) @binding(3) var<storage, read_write> moments: array<Real>;
@group(0) @binding(4) var<storage, read_write> peaks: array<atomic<u32>>;

fn bendAt(at: u32) {
  let point = pointOf(at);
  let strides = vec2u(1u, params.pitch);
  let first = point == vec2u();
  let last = point >= params.last;
  let before = select(at - strides, at + strides, first);
  let after = select(at + strides, at - strides, last);
  let alongX = secondDifference(x[before.x], x[at], x[after.x]);
  let alongY = secondDifference(x[before.y], x[at], x[after.y]);
  let twist = sub(sub(x[after.x + after.y - at], x[after.y]), sub(x[after.x], x[at]));
  let coupling = energy[placeOf(COUPLING, at)];
  let times = select(vec2f(1.0), vec2f(2.0), first | last);
  moments[placeOf(XX, at)] = scale(add(mul(energy[placeOf(XX, at)], alongX), mul(coupling, alongY)), times.x);
  moments[placeOf(YY, at)] = scale(add(mul(energy[placeOf(YY, at)], alongY), mul(coupling, alongX)), times.y);
  moments[placeOf(TWIST, at)] = mul(energy[placeOf(TWIST, at)], twist);
}

fn work(thread: u32) {
  let range = groupsOf(thread);
  var size = 0.0;
  for (var g = range.x; g < range.y; g += 64u) {
    for (var at = 4u * g; at < 4u * g + 4u; at++) {
      bendAt(at);
      size = max(size, abs(high(x[at])));
    }
  }
  raisePeak(SIZE, vec4f(size));
}
