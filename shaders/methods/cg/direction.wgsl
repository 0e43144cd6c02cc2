// p = z + β·p. Where β is 0 the old p is dropped outright, whatever an earlier solve left in it.
// #include "scalars.wgsl"
// #include "../../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> scalars: Scalars;
@group(0) @binding(2) var<storage> z: array<Packed4>;
@group(0) @binding(3) var<storage, read_write> p: array<Packed4>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  let beta = splat4(scalars.beta);
  let restart = high4(beta) == vec4f();
  for (var g = range.x; g < range.y; g += 64u) {
    p[g] = pack4(add4(unpack4(z[g]), choose4(mul4(beta, unpack4(p[g])), Real4(), restart)));
  }
}
