// What each unknown loses to the reaction, to held points and through the sides, and the lift that those give it.
// #include "conductance.wgsl"
@group(0) @binding(5) var<storage> reaction: array<Real>;
@group(0) @binding(6) var<storage> held: array<Real>;
@group(0) @binding(7) var<storage, read_write> leak: array<Real>;
@group(0) @binding(8) var<storage, read_write> lift: array<Real>;

struct Exchange { leak: Real, lift: Real, flux: u32 }

// Through a face of the box. On cells the ghost value is eliminated: half a cell lies between the point and the face.
fn throughFace(side: u32, index: u32, point: vec3u, unit: i32) -> Exchange {
  let axis = side >> 1u;
  let k = coefficient[index * u32(VARIES)];
  let h = sides[3u + axis];
  let alpha = sides[onSide(side, point) + 1u];
  let holds = ((params.dirichlet >> side) & 1u) == 1u;
  let length = choose(h, mul(h, div(k, add(k, scale(mul(alpha, h), 0.5)))), params.cells != 0u);
  let gain = conductance(choose(length, scale(k, 2.0), holds), axis, halvesAt(point), unit);
  let share = mul(gain, sides[onSide(side, point)]);
  return Exchange(choose(mul(gain, alpha), gain, holds), share, select(magnitudeOf(share), 0u, holds));
}

fn heldAlong(axis: u32, index: u32, atSides: u32) -> u32 {
  if (axis >= DIMENSIONS) { return 0u; }
  let lower = kinds[beside(2u * axis, index, atSides)] & HELD;
  return (lower + 2u * (kinds[beside(2u * axis + 1u, index, atSides)] & HELD)) << (2u * axis);
}

fn work(thread: u32) {
  let p = params;
  let unit = unitExponent();
  let range = groupsOf(thread);
  var peaks = vec2u();
  for (var index = range.x; index < range.y; index += 64u) {
    let point = pointOf(index, p.size.x);
    let atSides = sidesAt(point);
    let halves = halvesAt(point);
    let free = kinds[index] == FREE;
    var loss = scale(shifted(reaction[index * p.reactionStride], -unit), areaOf(halves, 3u));
    var gain = Real();
    let towardsHeld = heldAlong(0u, index, atSides) | heldAlong(1u, index, atSides) | heldAlong(2u, index, atSides);
    for (var rest = select(0u, towardsHeld & ~edgesAt(atSides), free); rest != 0u; rest &= rest - 1u) {
      let side = firstTrailingBit(rest);
      let other = beside(side, index, atSides);
      let link = conductance(harmonicMean(index, other), side >> 1u, halves, unit);
      loss = add(loss, link);
      gain = add(gain, mul(link, held[other]));
    }
    for (var rest = select(0u, atSides & p.acting, free); rest != 0u; rest &= rest - 1u) {
      let exchange = throughFace(firstTrailingBit(rest), index, point, unit);
      loss = add(loss, exchange.leak);
      gain = add(gain, exchange.lift);
      peaks.y = max(peaks.y, exchange.flux);
    }
    let at = dot(point, stridesOf(p.pitch));
    if (OPERATOR) { leak[at] = choose(Real(), loss, free); }
    lift[at] = gain;
    peaks.x = max(peaks.x, magnitudeOf(gain));
  }
  if (peaks.x > 0u) { atomicMax(&facts[LIFT_PEAK], peaks.x); }
  if (peaks.y > 0u) { atomicMax(&facts[FLUX_PEAK], peaks.y); }
}
