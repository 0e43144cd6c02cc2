// The largest magnitudes in the caller's buffers, as bits, among which NaN and infinity are the largest of all.
// #include "dense.wgsl"
@group(0) @binding(2) var<storage> rhs: array<Real>;
@group(0) @binding(3) var<storage> guess: array<Real>;
// Slots 2 and 3 take the two buffers' unknowns, and slot 4 everything.
@group(0) @binding(4) var<storage, read_write> peaks: array<atomic<u32>>;

fn magnitudeBits(value: Real4) -> vec4u {
  // The words of a df64 pair are added, so that a low word which is not finite shows too.
  var words = high4(value);
  if (DF64) { words += low4(value); }
  return bitcast<vec4u>(words) & vec4u(0x7fffffffu);
}

fn raise(slot: u32, bits: vec4u) { atomicMax(&peaks[slot], max(max(bits.x, bits.y), max(bits.z, bits.w))); }

fn work(thread: u32) {
  let p = params;
  let range = groupsOf(thread);
  var rhsPeak = vec4u();
  var guessPeak = vec4u();
  var anyPeak = vec4u();
  for (var g = range.x; g < range.y; g += 64u) {
    let place = placeOf(p, g);
    let at = place.dense;
    let f = magnitudeBits(join4(rhs[at.x], rhs[at.y], rhs[at.z], rhs[at.w]));
    let u = magnitudeBits(join4(guess[at.x], guess[at.y], guess[at.z], guess[at.w]));
    let unknown = place.scale > vec4f();
    rhsPeak = max(rhsPeak, select(vec4u(), f, unknown));
    guessPeak = max(guessPeak, select(vec4u(), u, unknown));
    anyPeak = max(anyPeak, max(f, u));
  }
  raise(2u, rhsPeak);
  raise(3u, guessPeak);
  raise(4u, anyPeak);
}
