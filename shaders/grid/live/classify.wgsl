// From the masks: each point's kind, held value and row scale. `source` is fixed.value. A thread takes groups of four.
// #include "source.wgsl"
// #include "box.wgsl"
@group(0) @binding(4) var<storage> solid: array<u32>;
@group(0) @binding(5) var<storage> fixed: array<u32>;
@group(0) @binding(6) var<storage, read_write> kinds: array<u32>;
@group(0) @binding(7) var<storage, read_write> held: array<Real>;
@group(0) @binding(8) var<storage, read_write> rowScale: array<u32>;

// As a u32 or as an f32, whose −0 is not set either.
fn isSet(word: u32) -> bool { return (word << 1u) != 0u; }

fn work(thread: u32) {
  let p = params;
  if (thread == 0u && p.choosesUnit != 0u) {
    let k = exponentOf(bitcast<f32>(atomicLoad(&facts[K_PEAK]))) + p.spacingExponent;
    let c = atomicLoad(&facts[C_PEAK]);
    atomicStore(&facts[UNIT], u32(select(k, max(k, exponentOf(bitcast<f32>(c))), c != 0u)));
  }
  let range = groupsOf(thread);
  var peak = 0u;
  var invalid = false;
  for (var g = range.x; g < range.y; g += 64u) {
    var point = pointOf(4u * g, p.pitch);
    var scales = 0u;
    for (var lane = 0u; lane < 32u && point.x < p.size.x; lane += 8u) {
      let index = dot(point, stridesOf(p.size.x));
      let holding = sidesAt(point) & p.holding;
      let isFixed = FIXED && isSet(fixed[index * p.whereStride]);
      let kind = select(select(FREE, HELD, isFixed || holding != 0u), SOLID, isSet(solid[index * p.solidStride]));
      kinds[index] = kind;
      scales |= select(0u, 1u << (countOneBits(halvesAt(point)) + lane), kind == FREE);
      if (kind == HELD) {
        // Where sides meet, the later axis holds.
        var value = sides[onSide(firstLeadingBit(holding | 1u), point)];
        if (isFixed) { value = sourceAt(index * p.valueStride); }
        held[index] = value;
        invalid |= isFixed && !isFinite(value);
        peak = max(peak, magnitudeOf(value));
      }
      point.x++;
    }
    if (OPERATOR) { rowScale[g] = scales; }
  }
  refuse(invalid);
  raise(HELD_PEAK, peak);
}
