// From the caller's dense buffers to the lane's scaled, padded vectors, with 0 wherever there is no unknown.
// #include "dense.wgsl"
// #include "../include/state.wgsl"
@group(0) @binding(2) var<storage> state: State;
@group(0) @binding(3) var<storage> rhs: array<Real>;
@group(0) @binding(4) var<storage> guess: array<Real>;
@group(0) @binding(5) var<storage, read_write> b: array<Packed4>;
@group(0) @binding(6) var<storage, read_write> x: array<Packed4>;

fn work(thread: u32) {
  let p = params;
  let range = groupsOf(thread);
  let factor = splat4(fromWords(p.factor));
  let rhsHalves = halvesOf(state.rhsPower);
  let guessHalves = halvesOf(state.guessPower);
  let hasGuess = vec4(state.hasGuess != 0.0);
  for (var g = range.x; g < range.y; g += 64u) {
    let place = placeOf(p, g);
    let at = place.dense;
    let unknown = place.scale > vec4f();
    var f = mul4(factor, rounded4(rescaled(join4(rhs[at.x], rhs[at.y], rhs[at.z], rhs[at.w]), rhsHalves)));
    // The reciprocal of a power of two, exactly.
    if (SCALED) { f = scale4(f, bitcast<vec4f>(vec4u(0x7f000000u) - bitcast<vec4u>(place.scale))); }
    let u = rescaled(join4(guess[at.x], guess[at.y], guess[at.z], guess[at.w]), guessHalves);
    b[g] = pack4(choose4(Real4(), f, unknown));
    x[g] = pack4(choose4(Real4(), u, unknown & hasGuess));
  }
}
