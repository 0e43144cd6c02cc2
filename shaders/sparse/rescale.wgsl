// output = input·2^(power·e), where e is the exponent of the peak that weigh.wgsl left. A power of 0 stands for
// control.normScale, which brings a residual near 1.
// #include "../vectors/flat.wgsl"
// #include "../stopping/started.wgsl"
struct Params { threads: u32, groups: u32, span: u32, power: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> peaks: vec2f;
// The head of the lane's State.
@group(0) @binding(2) var<storage> state: f32;
@group(0) @binding(3) var<storage> input: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> output: array<Packed4>;

fn work(thread: u32) {
  if (!started(state)) { return; }
  let exponent = i32(params.power) * select(0, exponentOf(peaks.y), peaks.y > 0.0);
  let factor = vec4f(select(powerOfTwo(exponent), control.normScale, params.power == 0.0));
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) { output[g] = pack4(scale4(unpack4(input[g]), factor)); }
}
