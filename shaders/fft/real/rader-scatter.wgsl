// From the sums C + iS of src/fft/real/rader.ts to spectra, or with INVERSE to real lines. The last thread of a line
// finds index 0, whose C is −p.period times the value at p.period.
// #include "batch.wgsl"
struct Params { gain: vec2f, threads: u32, columns: u32, rows: u32, lines: u32, length: u32, period: u32, stride: u32 }
@group(0) @binding(3) var<storage> powers: array<u32>;

fn work(thread: u32) {
  let p = params;
  let share = shareOf(thread, p);
  let t = powers[share.x];
  let mirror = (p.length - t) % p.length;
  let place = select(share.x, p.period, t == 0u);
  let cosineFactor = real(select(1.0, -f32(p.period), t == 0u));
  let gain = fromWords(p.gain);
  for (var line = share.y; line < share.z; line++) {
    let start = 2u * line * p.stride;
    let first = input[start + 2u * (p.stride - 1u)];
    let cosines = mul(cosineFactor, input[start + 2u * place]);
    let sines = choose(input[start + 2u * place + 1u], Real(), t == 0u);
    if (INVERSE) {
      let even = add(scale(first, 0.5), cosines);
      output[line * p.length + t] = mul(gain, sub(even, sines));
      output[line * p.length + mirror] = mul(gain, add(even, sines));
    } else {
      let mode = 2u * (line * p.columns + min(t, mirror));
      output[mode] = add(first, cosines);
      output[mode + 1u] = scale(sines, select(1.0, -1.0, t < mirror));
    }
  }
}
