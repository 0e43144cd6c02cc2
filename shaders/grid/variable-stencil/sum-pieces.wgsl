// Each piece's tally: the sum of its values (times their volume if params.byVolume), and max|value| / volume.
// #include "pieces.wgsl"
struct Params { threads: u32, byVolume: u32 }
@group(0) @binding(2) var<storage> values: array<Real>;
@group(0) @binding(3) var<storage, read_write> tallies: array<Real>;

fn work(thread: u32) {
  let piece = pieces[thread];
  var sum = Real4();
  var peak = vec4f();
  for (var start = piece.first; start <= piece.last; start += piece.stride) {
    let at = min(start + LANES, vec4u(piece.last));
    let value = join4(values[at.x], values[at.y], values[at.z], values[at.w]);
    sum = add4(sum, choose4(Real4(), value, at == start + LANES));
    peak = max(peak, abs(high4(value)));
  }
  tallies[2u * thread] = scale(total4(sum), select(1.0, volumeOf(piece), params.byVolume != 0u));
  tallies[2u * thread + 1u] = real(largest(peak) * f32(piece.rowScale));
}
