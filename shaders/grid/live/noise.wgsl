// Values between −1 and 1 at the unknowns, the same each time.
// #include "../../vectors/flat.wgsl"
// #include "../../vectors/row-scale.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> rowScale: array<u32>;
@group(0) @binding(2) var<storage, read_write> values: array<Packed4>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    var bits = 4u * g + vec4u(1u, 2u, 3u, 4u);
    for (var round = 0; round < 3; round++) { bits = (bits ^ (bits >> vec4u(15u))) * 0x85ebca6bu; }
    let value = vec4f(bitcast<vec4i>(bits) >> vec4u(8u)) * 0x1p-23f;
    values[g] = pack4(real4(select(vec4f(), value, unpackRowScale(rowScale[g]) > vec4f())));
  }
}
