// What the kernels on a region's mean share. Neighbours along x lie in one region, so half a root's index is a slot of
// its own. A slot has 8 words in `tallies`: a sum in 192-bit fixed point from 2^−110, which is exact and so the same in
// any order; the volume in eighths; and the largest |value| / volume. It has three `means`: the latest, the shift
// of the right-hand side, and 1 if what that has left is only noise.
// #include "facts.wgsl"
// #include "../../vectors/flat.wgsl"
// #include "../../vectors/row-scale.wgsl"
struct Params { threads: u32, groups: u32, span: u32, byVolume: u32, noise: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> facts: array<u32>;

fn slotOf(label: u32) -> u32 { return (label - 1u) >> 1u; }

// The reciprocals of powers of two, exactly.
fn volumesOf(scales: vec4f) -> vec4f { return bitcast<vec4f>(vec4u(0x7f000000u) - bitcast<vec4u>(max(scales, vec4f(1.0)))); }
