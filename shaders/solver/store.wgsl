// From the lane's x to a dense buffer. p.factor is 1 to restore the caller's units, or 0 where the host does that.
// #include "dense.wgsl"
// #include "../include/state.wgsl"
@group(0) @binding(2) var<storage> state: State;
@group(0) @binding(3) var<storage> x: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> output: array<Real>;

fn work(thread: u32) {
  let p = params;
  let range = groupsOf(thread);
  let halves = halvesOf(state.exponent * p.factor.x);
  let halt = state.halted;
  // Input that was not finite gives NaN, as it would have by arithmetic.
  let substitute = real4(vec4f(select(0.0, bitcast<f32>(0x7fc00000u | guard), halt == NOT_FINITE)));
  let replaced = vec4(halt == NOT_FINITE || halt == ZERO_RHS);
  for (var g = range.x; g < range.y; g += 64u) {
    let place = placeOf(p, g);
    let scaled = rescaled(unpack4(x[g]), halves);
    let overflowed = (bitcast<vec4u>(high4(scaled)) & vec4u(0x7f800000u)) == vec4u(0x7f800000u);
    let value = choose4(scaled, substitute, replaced | (overflowed & vec4(halt == DIVERGED)));
    // Last lane first: lanes beyond the row's end write to its last value, and the right one then overwrites them.
    output[place.dense.w] = lane3(value);
    output[place.dense.z] = lane2(value);
    output[place.dense.y] = lane1(value);
    output[place.dense.x] = lane0(value);
  }
}
