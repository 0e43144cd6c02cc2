// From the lane's x to a dense buffer. p.factor is 1 to restore the caller's units, or 0 where the host does that.
// #include "dense.wgsl"
// #include "../stopping/state.wgsl"
@group(0) @binding(1) var<storage> state: State;
@group(0) @binding(2) var<storage> x: array<Packed4>;
@group(0) @binding(3) var<storage, read_write> output: array<f32>;

// With NARROW, a df64 value is stored as its high word alone.
fn put(at: u32, value: Real) {
  if (DF64 && !NARROW) {
    output[2u * at] = high(value);
    output[2u * at + 1u] = low(value);
  } else {
    output[at] = high(value);
  }
}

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
    put(at.w, lane3(value));
    put(at.z, lane2(value));
    put(at.y, lane1(value));
    put(at.x, lane0(value));
  }
}
