// b += the lift, in the lane's scale.
// #include "facts.wgsl"
// #include "../../vectors/flat.wgsl"
// #include "../../stopping/state.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> facts: array<u32>;
@group(0) @binding(2) var<storage> state: State;
@group(0) @binding(3) var<storage> lift: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> b: array<Packed4>;

fn work(thread: u32) {
  if (facts[LIFT_PEAK] == 0u) { return; }
  let range = groupsOf(thread);
  let factor = vec4f(powerOfTwo(-i32(state.exponent)));
  for (var g = range.x; g < range.y; g += 64u) { b[g] = pack4(add4(unpack4(b[g]), scale4(unpack4(lift[g]), factor))); }
}
