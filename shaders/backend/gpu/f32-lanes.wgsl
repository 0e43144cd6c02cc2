// Moves between Real, Real4 and four values as a buffer holds them. See df64-lanes.wgsl.
const DF64 = false;
alias Packed4 = vec4f;
fn unpack4(a: Packed4) -> Real4 { return a; }
fn pack4(a: Real4) -> Packed4 { return a; }
fn fromWords(words: vec2f) -> Real { return words.x; }
fn fromWords4(upper: vec4f, lower: vec4f) -> Real4 { return upper; }
fn splat4(a: Real) -> Real4 { return vec4f(a); }
fn join4(a: Real, b: Real, c: Real, d: Real) -> Real4 { return vec4f(a, b, c, d); }
fn lane0(a: Real4) -> Real { return a.x; }
fn lane1(a: Real4) -> Real { return a.y; }
fn lane2(a: Real4) -> Real { return a.z; }
fn lane3(a: Real4) -> Real { return a.w; }
fn before4(first: Real, a: Real4) -> Real4 { return vec4f(first, a.xyz); }
fn after4(a: Real4, last: Real) -> Real4 { return vec4f(a.yzw, last); }
fn total4(a: Real4) -> Real { return (a.x + a.y) + (a.z + a.w); }
