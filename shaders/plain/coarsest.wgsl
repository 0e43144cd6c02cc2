// e = A⁻¹·r on a grid of a few dozen unknowns, by the inverse that the host computed.
// #include "../include/each-thread.wgsl"
struct Params { threads: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> inverse: array<f32>;
@group(0) @binding(2) var<storage> indices: array<u32>;
@group(0) @binding(3) var<storage> r: array<f32>;
@group(0) @binding(4) var<storage, read_write> e: array<f32>;

fn work(thread: u32) {
  let count = params.threads;
  var sum = 0.0;
  for (var n = 0u; n < count; n++) { sum += inverse[n * count + thread] * r[indices[n]]; }
  e[indices[thread]] = sum;
}
