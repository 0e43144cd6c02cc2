// One pass of parallel cyclic reduction on all the lines of a 2D grid along x (ALONG_X) or y:
//   next[i] = below[i]·x[i − stride] + own[i]·x[i] + above[i]·x[i + stride],  indices modulo the line's length.
// `weights` holds below, own and above in turn, each padded to a multiple of four.
// #include "../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32, rowGroups: u32, count: u32, stride: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> weights: array<Real>;
@group(0) @binding(2) var<storage> x: array<Real>;
@group(0) @binding(3) var<storage, read_write> next: array<Packed4>;

fn valuesAt(at: vec4u) -> Real4 { return join4(x[at.x], x[at.y], x[at.z], x[at.w]); }

fn weightsAt(at: vec4u) -> Real4 {
  if (!ALONG_X) { return splat4(weights[at.x]); }
  return join4(weights[at.x], weights[at.y], weights[at.z], weights[at.w]);
}

fn work(thread: u32) {
  let p = params;
  let range = groupsOf(thread);
  let padded = (p.count + 3u) & ~3u;
  let step = select(4u * p.rowGroups, 1u, ALONG_X);
  for (var g = range.x; g < range.y; g += 64u) {
    let row = g / p.rowGroups;
    let at = 4u * g + vec4u(0u, 1u, 2u, 3u);
    let i = select(vec4u(row), at - 4u * p.rowGroups * row, ALONG_X);
    // Unsigned, so of an index and its wrapped form the smaller is in range. Padding has no weight.
    let before = min(i - p.stride, i - p.stride + p.count);
    let after = min(i + p.stride, i + p.stride - p.count);
    let below = mul4(weightsAt(i), valuesAt(at + (before - i) * step));
    let above = mul4(weightsAt(i + 2u * padded), valuesAt(at + (min(after, vec4u(p.count - 1u)) - i) * step));
    next[g] = pack4(add4(mul4(weightsAt(i + padded), valuesAt(at)), add4(below, above)));
  }
}
