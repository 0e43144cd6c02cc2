// Tells a solve for an increment how large the state is. Before the iterations, an error of params.share times
// peaks[params.slot] becomes good enough. After them, max|u| becomes the size against which the error is judged.
// #include "../stopping/state.wgsl"
struct Params { share: f32, slot: u32, after: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> state: State;
@group(0) @binding(2) var<storage, read_write> peaks: array<f32>;

// It stops far below overflow: an increment so much smaller than the state changes nothing.
fn inLaneScale(peak: f32) -> f32 {
  let exponent = exponentOf(peak);
  return peak * powerOfTwo(-exponent) * powerOfTwo(min(exponent - i32(state.exponent), 90));
}

@compute @workgroup_size(1)
fn main() {
  if (params.after == 0u) {
    state.enough = params.share * inLaneScale(peaks[params.slot]);
    return;
  }
  state.size = max(state.size, inLaneScale(peaks[1]));
  peaks[0] = 0.0;
  peaks[1] = 0.0;
}
