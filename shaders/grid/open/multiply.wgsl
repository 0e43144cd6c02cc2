// Multiplies each mode by the spectrum at its frequency. What is no mode becomes 0.
// #include "../../backend/gpu/each-thread.wgsl"
struct Params {
  // The place of the first mode along each axis, and the number of them.
  first: vec3u,
  threads: u32,
  count: vec3u,
  pitch: u32,
  // The steps between the spectrum's frequencies, and the place of the first mode's.
  strides: vec3u,
  offset: u32,
  rows: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> modes: array<Real>;
@group(0) @binding(2) var<storage> spectrum: array<Real>;

fn work(thread: u32) {
  let p = params;
  let row = thread / p.pitch;
  let mode = vec3u(thread % p.pitch, row % p.rows, row / p.rows) - p.first;
  var product = Real();
  if (all(mode < p.count)) { product = mul(modes[thread], spectrum[p.offset + dot(mode, p.strides)]); }
  modes[thread] = product;
}
