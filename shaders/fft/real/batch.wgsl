// A thread takes one of params.columns places in each of params.rows lines, so that it reads its tables once.
// #include "../../backend/gpu/each-thread.wgsl"
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> input: array<Real>;
@group(0) @binding(2) var<storage, read_write> output: array<Real>;

// The thread's place, its first line, and the line after its last.
fn shareOf(thread: u32, p: Params) -> vec3u {
  let first = thread / p.columns * p.rows;
  return vec3u(thread % p.columns, first, min(first + p.rows, p.lines));
}
