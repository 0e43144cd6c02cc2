// Takes a solve's x into the state, and keeps it as the next guess. For heat, u = keep·u + gain·x. For a WAVE,
// q += gain·x and then u += q. A solve that blew up changes nothing. With CARRIES, what the rounding of u drops is
// kept in `lost`, and joins the next change (Kahan, 1965).
// #include "../vectors/flat.wgsl"
// #include "../stopping/state.wgsl"
struct Params { keep: vec2f, gain: vec2f, threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> state: State;
@group(0) @binding(2) var<storage> x: array<Packed4>;
@group(0) @binding(3) var<storage, read_write> guess: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> u: array<Packed4>;
@group(0) @binding(5) var<storage, read_write> q: array<Packed4>;
@group(0) @binding(6) var<storage, read_write> lost: array<Packed4>;

fn work(thread: u32) {
  if (state.halted == DIVERGED || state.halted == NOT_FINITE) { return; }
  let range = groupsOf(thread);
  // The lane's scale as two factors, which together span f32's range twice over.
  let half = i32(state.exponent) / 2;
  let first = vec4f(select(powerOfTwo(half), 0.0, state.halted == ZERO_RHS));
  let second = vec4f(powerOfTwo(i32(state.exponent) - half));
  let keep = splat4(fromWords(params.keep));
  let gain = splat4(fromWords(params.gain));
  for (var g = range.x; g < range.y; g += 64u) {
    let solved = scale4(rounded4(scale4(unpack4(x[g]), first)), second);
    guess[g] = pack4(solved);
    var change = mul4(gain, solved);
    if (WAVE) {
      change = add4(unpack4(q[g]), change);
      q[g] = pack4(change);
    }
    let kept = mul4(keep, unpack4(u[g]));
    if (CARRIES) { change = rounded4(add4(change, unpack4(lost[g]))); }
    let sum = rounded4(add4(kept, change));
    if (CARRIES) { lost[g] = pack4(sub4(change, rounded4(sub4(sum, kept)))); }
    u[g] = pack4(sum);
  }
}
