// A guess has 0 at a ghost, unless the host has filled it in. The ghost then takes its donor's value.
// #include "../../backend/gpu/each-thread.wgsl"
struct Params { threads: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> pairs: array<vec2u>;
@group(0) @binding(2) var<storage, read_write> x: array<Real>;

fn work(thread: u32) {
  let pair = pairs[thread];
  if (high(x[pair.x]) == 0.0) { x[pair.x] = x[pair.y]; }
}
