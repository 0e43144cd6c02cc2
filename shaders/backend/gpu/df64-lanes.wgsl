const DF64 = true;
// Four (high, low) pairs: a buffer may be bound as array<Real> or as array<Packed4>.
struct Packed4 { a: vec4f, b: vec4f }
fn unpack4(p: Packed4) -> Real4 { return Real4(vec4f(p.a.xz, p.b.xz), vec4f(p.a.yw, p.b.yw)); }
fn pack4(a: Real4) -> Packed4 {
  return Packed4(vec4f(a.hi.x, a.lo.x, a.hi.y, a.lo.y), vec4f(a.hi.z, a.lo.z, a.hi.w, a.lo.w));
}
// A number that the host gave for a vec2f parameter.
fn fromWords(words: vec2f) -> Real { return Real(words.x, words.y); }
fn fromWords4(upper: vec4f, lower: vec4f) -> Real4 { return Real4(upper, lower); }
fn splat4(a: Real) -> Real4 { return Real4(vec4f(a.hi), vec4f(a.lo)); }
fn join4(a: Real, b: Real, c: Real, d: Real) -> Real4 {
  return Real4(vec4f(a.hi, b.hi, c.hi, d.hi), vec4f(a.lo, b.lo, c.lo, d.lo));
}
fn lane0(a: Real4) -> Real { return Real(a.hi.x, a.lo.x); }
fn lane1(a: Real4) -> Real { return Real(a.hi.y, a.lo.y); }
fn lane2(a: Real4) -> Real { return Real(a.hi.z, a.lo.z); }
fn lane3(a: Real4) -> Real { return Real(a.hi.w, a.lo.w); }
// Each lane's neighbour before it, and after it.
fn before4(first: Real, a: Real4) -> Real4 { return Real4(vec4f(first.hi, a.hi.xyz), vec4f(first.lo, a.lo.xyz)); }
fn after4(a: Real4, last: Real) -> Real4 { return Real4(vec4f(a.hi.yzw, last.hi), vec4f(a.lo.yzw, last.lo)); }
fn total4(a: Real4) -> Real { return add(add(lane0(a), lane1(a)), add(lane2(a), lane3(a))); }
