// A step of PageRank's chain: ranks += stride·(followed + jumping·jumps − ranks), where `followed` is what the links carry,
// and its value at params.size is the share that jumps. Each thread leaves the 1-norm of its part of the whole step.
// #include "../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32, size: u32, stride: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> followed: array<Packed4>;
@group(0) @binding(2) var<storage> jumps: array<Packed4>;
@group(0) @binding(3) var<storage, read_write> ranks: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> partials: array<f32>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  let jumping = splat4(lane0(unpack4(followed[params.size / 4u])));
  var moved = vec4f();
  for (var g = range.x; g < range.y; g += 64u) {
    let before = unpack4(ranks[g]);
    let change = sub4(add4(unpack4(followed[g]), mul4(jumping, unpack4(jumps[g]))), before);
    ranks[g] = pack4(add4(before, scale4(change, vec4f(params.stride))));
    moved += abs(high4(change));
  }
  partials[thread] = moved.x + moved.y + moved.z + moved.w;
}
