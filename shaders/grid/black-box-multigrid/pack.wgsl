// Copies the bits of a vector into a longer one.
// #include "../../backend/gpu/each-thread.wgsl"
struct Params { threads: u32, start: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> source: array<u32>;
@group(0) @binding(2) var<storage, read_write> packed: array<u32>;

fn work(at: u32) { packed[params.start + at] = source[at]; }
