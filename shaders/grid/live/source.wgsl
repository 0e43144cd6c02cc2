// Reads a field that may be narrower than Real, and raises the facts about it.
// #include "facts.wgsl"
// #include "../../vectors/flat.wgsl"
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> facts: array<atomic<u32>>;
@group(0) @binding(2) var<storage> source: array<f32>;

fn sourceAt(at: u32) -> Real {
  let words = params.words;
  return fromWords(vec2f(source[words * at], select(0.0, source[words * at + words - 1u], words == 2u)));
}

fn raise(slot: u32, bits: u32) { if (bits > atomicLoad(&facts[slot])) { atomicMax(&facts[slot], bits); } }
fn refuse(invalid: bool) { if (invalid) { atomicOr(&facts[INVALID], params.flag); } }
