// Raises the journal's size to max|u|. As bits, NaN and infinity are the largest magnitudes of all.
// #include "../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32, slot: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> u: array<Packed4>;
@group(0) @binding(2) var<storage, read_write> journal: array<atomic<u32>>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  var bits = vec4u();
  for (var g = range.x; g < range.y; g += 64u) {
    bits = max(bits, bitcast<vec4u>(high4(unpack4(u[g]))) & vec4u(0x7fffffffu));
  }
  atomicMax(&journal[params.slot], max(max(bits.x, bits.y), max(bits.z, bits.w)));
}
