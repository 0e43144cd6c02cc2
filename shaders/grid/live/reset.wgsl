// Begins an update.
// #include "facts.wgsl"
@group(0) @binding(0) var<storage, read_write> facts: array<u32>;

@compute @workgroup_size(1)
fn main() {
  facts[VERSION]++;
  for (var slot = INVALID; slot <= RESPONSE; slot++) { facts[slot] = 0u; }
}
