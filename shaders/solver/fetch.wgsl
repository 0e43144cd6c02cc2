// Copies a caller's buffer, which need not allow copying, to one that can be read back.
// #include "../backend/gpu/each-thread.wgsl"
struct Params { threads: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> source: array<Real>;
@group(0) @binding(2) var<storage, read_write> destination: array<Real>;

fn work(thread: u32) { destination[thread] = source[thread]; }
