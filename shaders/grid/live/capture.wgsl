// Checks a material, or a side's part of a field, and copies it to where no caller can change it. A reaction gains `extra`.
// #include "source.wgsl"
struct Params {
  threads: u32, groups: u32, span: u32, words: u32, flag: u32,
  // K_PEAK, C_PEAK, or 0 for a side.
  peak: u32,
  // Value n comes from first + strides·(n % width, n / width), and goes to start + stride·n.
  first: u32, width: u32, strides: vec2u, start: u32, stride: u32,
  extraStride: u32,
}
@group(0) @binding(3) var<storage> extra: array<Real>;
@group(0) @binding(4) var<storage, read_write> copy: array<Real>;

fn work(thread: u32) {
  let p = params;
  let range = groupsOf(thread);
  var peaks = vec2u();
  var invalid = false;
  for (var n = range.x; n < range.y; n += 64u) {
    var value = sourceAt(p.first + dot(p.strides, vec2u(n % p.width, n / p.width)));
    invalid |= !isFinite(value) || (p.peak != 0u && high(value) < select(0.0, 2e-38, p.peak == K_PEAK));
    if (p.peak == C_PEAK) { value = add(value, extra[n * p.extraStride]); }
    copy[p.start + p.stride * n] = value;
    peaks = max(peaks, vec2u(magnitudeOf(value), ~magnitudeOf(value)));
  }
  refuse(invalid);
  if (p.peak != 0u) { raise(p.peak, peaks.x); }
  if (p.peak == K_PEAK) { raise(K_LEAST, peaks.y); }
}
