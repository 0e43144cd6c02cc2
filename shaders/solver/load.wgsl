// From the caller's dense buffers to the lane's vectors, with 0 wherever there is no unknown. The first pass takes the
// right-hand side at the scale that it has, and finds the largest inputs; begin.wgsl may then ask for it again.
// Each pass also sums b's squares, unscaled: with no guess, this is the first residual and its norm too.
// #include "dense.wgsl"
// #include "request.wgsl"
// #include "../vectors/row-scale.wgsl"
// #include "../vectors/peaks.wgsl"
// #include "../stopping/state.wgsl"
@group(0) @binding(1) var<storage> rowScale: array<u32>;
@group(0) @binding(2) var<uniform> request: Request;
@group(0) @binding(3) var<storage> state: State;
@group(0) @binding(4) var<storage> rhs: array<f32>;
@group(0) @binding(5) var<storage> guess: array<f32>;
@group(0) @binding(6) var<storage, read_write> b: array<Packed4>;
@group(0) @binding(7) var<storage, read_write> x: array<Packed4>;
// Slots 2 and 3 take the two buffers' unknowns, and slot 4 is not finite if any value at all is not.
@group(0) @binding(8) var<storage, read_write> peaks: array<atomic<u32>>;
@group(0) @binding(9) var<storage, read_write> partials: array<f32>;

// As bits, NaN and infinity are the largest magnitudes of all. Adding the words shows a low one that is not finite.
fn magnitudeBits(value: Real4) -> vec4u {
  var sum = high4(value);
  if (DF64) { sum += low4(value); }
  return bitcast<vec4u>(sum) & vec4u(0x7fffffffu);
}

fn wordsAt(at: vec4u, ofRhs: bool) -> vec4f {
  if (ofRhs) { return vec4f(rhs[at.x], rhs[at.y], rhs[at.z], rhs[at.w]); }
  return vec4f(guess[at.x], guess[at.y], guess[at.z], guess[at.w]);
}

fn valuesAt(at: vec4u, words: u32, ofRhs: bool) -> Real4 {
  if (!DF64) { return fromWords4(wordsAt(at, ofRhs), vec4f()); }
  let last = wordsAt(words * at + (words - 1u), ofRhs);
  return fromWords4(wordsAt(words * at, ofRhs), select(vec4f(), last, words == 2u));
}

fn highest(bits: vec4u) -> u32 { return max(max(bits.x, bits.y), max(bits.z, bits.w)); }

fn idle() -> bool { return params.again != 0u && state.reloads == 0.0; }

fn storeShares(at: u32, totals: Real4) { if (!idle()) { partials[at] = high4(totals).x; } }

fn work(thread: u32) {
  let p = params;
  let again = p.again != 0u;
  if (idle()) { return; }
  let strip = stripOf(p, thread);
  let exponent = select(request.rhsExponent, state.exponent, again);
  let rhsHalves = halvesOf(request.rhsExponent - exponent);
  let factor = splat4(scale(fromWords(p.factor), rhsHalves.y));
  let guessHalves = halvesOf(request.guessExponent - exponent);
  let hasGuess = maskOf(vec4(select(request.hasGuess, state.hasGuess, again) != 0.0));
  // Unsigned, so an index below the margin wraps to a large one.
  let inner = p.size - 2u * p.margin;
  let along = maskOf(strip.i - p.margin.x < vec4u(inner.x));
  var jk = vec2u(strip.rows.x % p.size.y, strip.rows.x / p.size.y);
  let rhsWords = u32(request.rhsWords);
  let guessWords = u32(request.guessWords);
  var rhsPeak = 0u;
  var guessPeak = 0u;
  var anyPeak = 0u;
  var sum = vec4f();
  for (var n = 0u; n < strip.rows.y - strip.rows.x; n++) {
    let g = strip.group + n * p.rowGroups;
    let at = strip.dense + n * p.size.x;
    let given = valuesAt(at, rhsWords, true);
    var f = mul4(factor, rounded4(scale4(given, vec4f(rhsHalves.x))));
    let reported = high4(f);
    var unknown = along & vec4u(select(0u, ~0u, all(jk - p.margin.yz < inner.yz)));
    if (SCALED) {
      let divisor = unpackRowScale(rowScale[g]);
      unknown = maskOf(divisor > vec4f());
      // The reciprocal of a power of two, exactly.
      f = scale4(f, bitcast<vec4f>(vec4u(0x7f000000u) - bitcast<vec4u>(divisor)));
    }
    b[g] = pack4(masked4(f, unknown));
    sum += bitcast<vec4f>(bitcast<vec4u>(reported * reported) & unknown);
    let givenBits = magnitudeBits(given);
    let guessed = valuesAt(at, guessWords, false);
    x[g] = pack4(masked4(rescaled(guessed, guessHalves), unknown & hasGuess));
    let guessedBits = magnitudeBits(guessed);
    rhsPeak = max(rhsPeak, highest(givenBits & unknown));
    guessPeak = max(guessPeak, highest(guessedBits & unknown));
    anyPeak = max(anyPeak, highest(max(givenBits, guessedBits)));
    jk = select(jk + vec2u(1u, 0u), vec2u(0u, jk.y + 1u), jk.x + 1u == p.size.y);
  }
  leaveShares(thread, real4(vec4f(dot(sum, vec4f(1.0)))));
  if (again) { return; }
  raiseBits(2u, rhsPeak);
  raiseBits(3u, guessPeak);
  raiseBits(4u, select(0u, ~0u, anyPeak >= 0x7f800000u));
}
