// What links.wgsl and leaks.wgsl share. A thread takes points. VARIES says whether k does.
// #include "facts.wgsl"
// #include "box.wgsl"
// #include "../../vectors/flat.wgsl"
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> facts: array<atomic<u32>>;
@group(0) @binding(2) var<storage> kinds: array<u32>;
@group(0) @binding(4) var<storage> coefficient: array<Real>;

fn unitExponent() -> i32 { return params.unitExponent + i32(atomicLoad(&facts[UNIT])); }

fn harmonicMean(index: u32, other: u32) -> Real {
  if (!VARIES) { return coefficient[0]; }
  let a = coefficient[index];
  let b = coefficient[other];
  return choose(mul(a, div(b, add(scale(a, 0.5), scale(b, 0.5)))), a, high(a) == high(b) && low(a) == low(b));
}

// k/h² through the point's face, over the unit.
fn conductance(k: Real, axis: u32, halves: u32, unit: i32) -> Real {
  return mul(shifted(k, params.spacingExponent - unit), scale(sides[axis], areaOf(halves, axis)));
}
