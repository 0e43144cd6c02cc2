// Copies a caller's buffer, which has no padding, a value at a time.
// #include "../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32, count: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> input: array<Real>;
@group(0) @binding(2) var<storage, read_write> output: array<Packed4>;

fn work(thread: u32) {
  let last = vec4u(params.count - 1u);
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    let at = min(4u * g + vec4u(0u, 1u, 2u, 3u), last);
    output[g] = pack4(join4(input[at.x], input[at.y], input[at.z], input[at.w]));
  }
}
