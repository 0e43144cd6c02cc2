// What the two kernels of a level share. The fields are described in src/grid/buneman/kernels.ts.
// #include "../../backend/gpu/each-thread.wgsl"
struct Params {
  threads: u32,
  lines: u32,
  factors: u32,
  points: u32,
  allFactors: u32,
  first: u32,
  reach: u32,
  along: u32,
  coupling: f32,
  resistance: f32,
  reducing: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
