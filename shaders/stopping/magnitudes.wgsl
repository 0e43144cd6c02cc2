// b = |b| and x = 0: the start of the trial step that finds how far the rounding of b could move the solution.
// M sees a residual only to its own precision, and is blind to a mode below that, so |r| counts `blindness` times.
// In a singular region the constant that was taken from b counts too. Only what differs from the region's mean moves
// anything there, so the values get UNEVEN weights: random ones, on a slope along every axis.
// #include "../vectors/flat.wgsl"
// #include "../vectors/row-scale.wgsl"
// #include "state.wgsl"
struct Params { size: vec3u, pitch: u32, threads: u32, groups: u32, span: u32, uneven: u32, words: u32, blindness: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> state: State;
@group(0) @binding(2) var<storage> rowScale: array<u32>;
@group(0) @binding(3) var<storage, read_write> b: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> x: array<Packed4>;
// Of params.words words a value.
@group(0) @binding(5) var<storage> r: array<f32>;

fn weightsOf(group: u32) -> vec4f {
  let p = params;
  let at = 4u * group + vec4u(0u, 1u, 2u, 3u);
  var bits = at * 0x9e3779b1u;
  bits = (bits ^ (bits >> vec4u(15u))) * 0x85ebca6bu;
  let row = at.x / p.pitch;
  let across = f32(row % p.size.y) / f32(p.size.y) + f32(row / p.size.y) / f32(p.size.z);
  return 1.0 + vec4f(bits >> vec4u(16u)) / 32768.0 + vec4f(at % p.pitch) / f32(p.size.x) + across;
}

fn work(thread: u32) {
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    let at = params.words * (4u * g + vec4u(0u, 1u, 2u, 3u));
    var value = abs(high4(unpack4(b[g]))) + params.blindness * abs(vec4f(r[at.x], r[at.y], r[at.z], r[at.w]));
    if (params.uneven != 0u) {
      value = select(vec4f(), (value + abs(state.shiftHigh)) * weightsOf(g), unpackRowScale(rowScale[g]) > vec4f());
    }
    b[g] = pack4(real4(value));
    x[g] = Packed4();
  }
}
