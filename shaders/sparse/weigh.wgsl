// output = weights·input, with weights that are powers of two, and the peak of |output|.
// #include "../vectors/flat.wgsl"
// #include "../vectors/peaks.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> weights: array<vec4f>;
@group(0) @binding(2) var<storage> input: array<Packed4>;
@group(0) @binding(3) var<storage, read_write> output: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> peaks: array<atomic<u32>>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  var size = vec4f();
  for (var g = range.x; g < range.y; g += 64u) {
    let weighted = scale4(unpack4(input[g]), weights[g]);
    output[g] = pack4(weighted);
    size = max(size, abs(high4(weighted)));
  }
  raisePeak(SIZE, size);
}
