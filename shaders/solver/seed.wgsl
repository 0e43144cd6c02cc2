// Where there is no guess, or the monitor has rejected it: x = the seed, which is stored times 2^−exponent, or 0.
// #include "../vectors/flat.wgsl"
// #include "../stopping/state.wgsl"
struct Params { threads: u32, groups: u32, span: u32, exponent: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> state: State;
@group(0) @binding(2) var<storage> seed: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> x: array<Packed4>;

fn work(thread: u32) {
  if (state.hasGuess != 0.0) { return; }
  let range = groupsOf(thread);
  let factor = powerOfTwo(i32(params.exponent - state.exponent));
  for (var g = range.x; g < range.y; g += 64u) {
    if (SEEDED) { x[g] = pack4(real4(factor * seed[g])); } else { x[g] = Packed4(); }
  }
}
