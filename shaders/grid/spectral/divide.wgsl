// Divides each mode by its eigenvalue, or by its square. What is no mode, or has no positive eigenvalue, becomes 0.
// #include "../../vectors/flat.wgsl"
struct Params {
  threads: u32,
  groups: u32,
  span: u32,
  pitch: u32,
  reaction: vec2f,
  constantMode: vec2f,
  gain: vec2f,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> modes: array<Packed4>;
@group(0) @binding(2) var<storage> alongX: array<Packed4>;
// For each row along x, the sum of the other axes' eigenvalues.
@group(0) @binding(3) var<storage> acrossX: array<Real>;

fn work(thread: u32) {
  let p = params;
  let range = groupsOf(thread);
  let width = p.pitch / 4u;
  var row = range.x / width;
  var column = range.x - row * width;
  let rowStep = 64u / width;
  let columnStep = 64u - rowStep * width;
  for (var g = range.x; g < range.y; g += 64u) {
    let sum = add4(unpack4(alongX[column]), splat4(acrossX[row]));
    let shifted = add4(sum, splat4(fromWords(p.reaction)));
    let eigenvalue = choose4(shifted, splat4(fromWords(p.constantMode)), high4(sum) == vec4f());
    let positive = high4(eigenvalue) > vec4f();
    let divisor = choose4(real4(vec4f(1.0)), eigenvalue, positive);
    var quotient = div4(mul4(unpack4(modes[g]), splat4(fromWords(p.gain))), divisor);
    if (SQUARED) { quotient = div4(quotient, divisor); }
    modes[g] = pack4(choose4(Real4(), quotient, positive));
    column += columnStep;
    let wraps = column >= width;
    column -= select(0u, width, wraps);
    row += rowStep + u32(wraps);
  }
}
