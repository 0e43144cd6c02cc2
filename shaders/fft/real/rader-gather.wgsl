// Lays real lines, or with INVERSE their spectra, in the order of src/fft/real/rader.ts. Zeros follow them, and the
// last place of a line keeps the value at index 0.
// #include "batch.wgsl"
struct Params { threads: u32, columns: u32, rows: u32, lines: u32, length: u32 }
@group(0) @binding(3) var<storage> powers: array<u32>;

fn work(thread: u32) {
  let p = params;
  let share = shareOf(thread, p);
  let half = p.length / 2u;
  let keepsFirst = share.x + 1u == p.columns;
  let t = powers[min(share.x, half)];
  let mirror = (p.length - t) % p.length;
  let used = share.x < half || keepsFirst;
  for (var line = share.y; used && line < share.z; line++) {
    let at = 2u * (line * p.columns + share.x);
    if (INVERSE) {
      let mode = 2u * (line * (half + 1u) + min(t, mirror));
      output[at] = input[mode];
      output[at + 1u] = scale(input[mode + 1u], select(1.0, -1.0, t > half));
    } else {
      let ahead = input[line * p.length + t];
      let behind = choose(input[line * p.length + mirror], Real(), keepsFirst);
      output[at] = add(ahead, behind);
      output[at + 1u] = sub(ahead, behind);
    }
  }
  for (var line = share.y; !used && line < share.z; line++) {
    let at = 2u * (line * p.columns + share.x);
    output[at] = Real();
    output[at + 1u] = Real();
  }
}
