// output[i] = scales[i]·input[sources[i]], with scales that are powers of two, and 0 in the padding.
// #include "../backend/gpu/each-thread.wgsl"
struct Params { threads: u32, size: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> sources: array<u32>;
@group(0) @binding(2) var<storage> scales: array<f32>;
@group(0) @binding(3) var<storage> input: array<Real>;
@group(0) @binding(4) var<storage, read_write> output: array<Real>;

fn work(thread: u32) {
  output[thread] = choose(Real(), scale(input[sources[thread]], scales[thread]), thread < params.size);
}
