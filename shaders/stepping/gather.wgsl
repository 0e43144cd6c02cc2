// From a dense array of WORDS words a value to a padded vector, with 0 wherever there is no unknown. With LOAD, it is
// w·factor·dense + lift. A value that is not finite halts the steps.
// #include "../solver/dense.wgsl"
// #include "../vectors/row-scale.wgsl"
// #include "../stopping/state.wgsl"
// #include "weights.wgsl"
@group(0) @binding(1) var<storage> rowScale: array<u32>;
@group(0) @binding(2) var<storage> dense: array<f32>;
@group(0) @binding(3) var<storage> lift: array<Packed4>;
// The factor, as a number near 1 and a power of two.
@group(0) @binding(4) var<storage> scaling: array<Real>;
@group(0) @binding(5) var<storage, read_write> padded: array<Packed4>;
@group(0) @binding(6) var<storage, read_write> gate: array<atomic<u32>>;
// If WEIGHTED, w is shares / rowScale.
@group(0) @binding(7) var<storage> shares: array<Packed4>;

fn wordsAt(at: vec4u) -> vec4f { return vec4f(dense[at.x], dense[at.y], dense[at.z], dense[at.w]); }

fn work(thread: u32) {
  let p = params;
  let strip = stripOf(p, thread);
  let factor = splat4(scaling[0]);
  let halves = halvesOf(high(scaling[1]));
  // Unsigned, so an index below the margin wraps to a large one.
  let inner = p.size - 2u * p.margin;
  let along = maskOf(strip.i - p.margin.x < vec4u(inner.x));
  var jk = vec2u(strip.rows.x % p.size.y, strip.rows.x / p.size.y);
  var magnitudes = vec4u();
  for (var n = 0u; n < strip.rows.y - strip.rows.x; n++) {
    let g = strip.group + n * p.rowGroups;
    let at = u32(WORDS) * (strip.dense + n * p.size.x);
    var value = fromWords4(wordsAt(at), vec4f());
    if (WORDS == 2) { value = fromWords4(high4(value), wordsAt(at + 1u)); }
    if (LOAD) { value = mul4(factor, rescaled(value, halves)); }
    var unknown = along & vec4u(select(0u, ~0u, all(jk - p.margin.yz < inner.yz)));
    if (SCALED) {
      let divisor = unpackRowScale(rowScale[g]);
      unknown = maskOf(divisor > vec4f());
      if (LOAD) { value = scale4(value, weightsOf(divisor)); }
    }
    if (WEIGHTED) { value = mul4(value, unpack4(shares[g])); }
    value = masked4(value, unknown);
    magnitudes = max(magnitudes, bitcast<vec4u>(high4(value) + low4(value)) & vec4u(0x7fffffffu));
    if (LOAD) { value = add4(value, unpack4(lift[g])); }
    padded[g] = pack4(value);
    jk = select(jk + vec2u(1u, 0u), vec2u(0u, jk.y + 1u), jk.x + 1u == p.size.y);
  }
  if (any(magnitudes >= vec4u(0x7f800000u))) { atomicStore(&gate[0], bitcast<u32>(f32(NOT_FINITE))); }
}
