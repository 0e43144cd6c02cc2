// Takes its region's mean from each value: times the point's volume, unless the totals were summed params.byVolume.
// With params.noise, a region is cleared if all that the `earlier` totals left of it is a constant and their rounding.
// With params.replaces, each value becomes the mean instead.
// #include "pieces.wgsl"
struct Params { threads: u32, byVolume: u32, noise: f32, replaces: u32 }
@group(0) @binding(2) var<storage> volumes: array<Real>;
@group(0) @binding(3) var<storage> totals: array<Real>;
@group(0) @binding(4) var<storage> earlier: array<Real>;
@group(0) @binding(5) var<storage, read_write> values: array<Real>;

fn work(thread: u32) {
  let p = params;
  let piece = shareOf(thread);
  let volume = volumes[piece.region];
  let mean = div(totals[2u * piece.region], volume);
  let spread = high(totals[2u * piece.region + 1u]) - abs(high(mean));
  let cleared = p.noise > 0.0 && spread <= p.noise * abs(high(earlier[2u * piece.region]) / high(volume));
  let shift = splat4(scale(mean, select(volumeOf(piece), 1.0, p.byVolume != 0u)));
  for (var start = piece.first; start <= piece.last; start += piece.stride) {
    // Lanes past the end repeat the last point, so no thread touches another's.
    let at = min(start + LANES, vec4u(piece.last));
    var taken = shift;
    if (WEIGHTED && p.byVolume == 0u) { taken = mul4(shift, weightsAt(at)); }
    let shifted = sub4(join4(values[at.x], values[at.y], values[at.z], values[at.w]), taken);
    let value = choose4(choose4(shifted, Real4(), vec4(cleared)), shift, vec4(p.replaces != 0u));
    values[at.x] = lane0(value);
    values[at.y] = lane1(value);
    values[at.z] = lane2(value);
    values[at.w] = lane3(value);
  }
}
