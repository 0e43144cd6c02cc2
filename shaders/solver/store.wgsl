// From the lane's x to a dense buffer. p.factor is 1 to restore the caller's units, or 0 where the host does that.
// #include "dense.wgsl"
// #include "../stopping/state.wgsl"
@group(0) @binding(1) var<storage> state: State;
@group(0) @binding(2) var<storage> x: array<Packed4>;
@group(0) @binding(3) var<storage, read_write> output: array<Real>;

fn work(thread: u32) {
  let p = params;
  let strip = stripOf(p, thread);
  let halves = halvesOf(state.exponent * p.factor.x);
  let halt = state.halted;
  // Input that was not finite gives NaN, as it would have by arithmetic.
  let substitute = real4(vec4f(select(0.0, bitcast<f32>(0x7fc00000u | guard), halt == NOT_FINITE)));
  let replaced = vec4(halt == NOT_FINITE || halt == ZERO_RHS);
  for (var n = 0u; n < strip.rows.y - strip.rows.x; n++) {
    let at = strip.dense + n * p.size.x;
    let scaled = rescaled(unpack4(x[strip.group + n * p.rowGroups]), halves);
    let overflowed = (bitcast<vec4u>(high4(scaled)) & vec4u(0x7f800000u)) == vec4u(0x7f800000u);
    let value = choose4(scaled, substitute, replaced | (overflowed & vec4(halt == DIVERGED)));
    // Last lane first: lanes beyond the row's end write to its last value, and the right one then overwrites them.
    output[at.w] = lane3(value);
    output[at.z] = lane2(value);
    output[at.y] = lane1(value);
    output[at.x] = lane0(value);
  }
}
