// Each piece's tally: the sum of its values (times their volume if params.byVolume), and max|value| / volume.
// #include "pieces.wgsl"
struct Params { threads: u32, byVolume: u32 }
@group(0) @binding(2) var<storage> values: array<Real>;
@group(0) @binding(3) var<storage, read_write> tallies: array<Real>;

fn storeShares(at: u32, totals: Real4) {
  tallies[2u * at] = lane0(totals);
  tallies[2u * at + 1u] = lane1(totals);
}

fn work(thread: u32) {
  let piece = shareOf(thread);
  var sum = Real4();
  var peak = vec4f();
  for (var start = piece.first; start <= piece.last; start += piece.stride) {
    let at = min(start + LANES, vec4u(piece.last));
    var value = join4(values[at.x], values[at.y], values[at.z], values[at.w]);
    var size = abs(high4(value));
    if (WEIGHTED) {
      let weight = weightsAt(at);
      size /= max(high4(weight), vec4f(1e-20));
      if (params.byVolume != 0u) { value = mul4(value, weight); }
    }
    sum = add4(sum, choose4(Real4(), value, at == start + LANES));
    peak = max(peak, size);
  }
  let total = scale(total4(sum), select(1.0, volumeOf(piece), params.byVolume != 0u));
  leaveShares(thread, join4(total, real(largest(peak) * f32(piece.rowScale)), Real(), Real()));
}
