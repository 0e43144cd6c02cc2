// w from a row scale 1 / w, which is a power of two: its reciprocal exactly, and 0 for 0.
fn weightsOf(divisor: vec4f) -> vec4f {
  return select(vec4f(), bitcast<vec4f>(vec4u(0x7f000000u) - bitcast<vec4u>(divisor)), divisor > vec4f());
}
