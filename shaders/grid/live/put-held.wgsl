// Puts the held values into a dense solution, which has params.words floats a value.
// #include "facts.wgsl"
// #include "../../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32, words: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> facts: array<u32>;
@group(0) @binding(2) var<storage> kinds: array<u32>;
@group(0) @binding(3) var<storage> held: array<Real>;
@group(0) @binding(4) var<storage, read_write> output: array<f32>;

fn work(thread: u32) {
  if (facts[HELD_PEAK] == 0u || facts[INVALID] != 0u) { return; }
  let range = groupsOf(thread);
  for (var index = range.x; index < range.y; index += 64u) {
    if (kinds[index] != HELD) { continue; }
    output[params.words * index] = high(held[index]);
    if (params.words == 2u) { output[2u * index + 1u] = low(held[index]); }
  }
}
