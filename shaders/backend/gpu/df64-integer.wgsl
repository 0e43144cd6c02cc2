// Exact sums from the bits, which no compiler may change. Every floating-point step here is exact.
fn mantissa4(bits: vec4u) -> vec4i {
  let magnitude = vec4i((bits & vec4u(0x7fffffu)) | vec4u(0x800000u));
  let value = select(magnitude, -magnitude, bits >= vec4u(0x80000000u));
  return select(value, vec4i(), (bits & vec4u(0x7f800000u)) == vec4u());
}

// value · 2^(biased − 150) by adding to the exponent field; a result below the normal range is 0.
fn assemble4(value: vec4i, biased: vec4i) -> vec4f {
  let bits = bitcast<vec4u>(vec4f(value));
  let exponent = vec4i((bits >> vec4u(23u)) & vec4u(255u)) + biased - 150;
  let scaled = (bits & vec4u(0x807fffffu)) | (vec4u(clamp(exponent, vec4i(), vec4i(255))) << vec4u(23u));
  return bitcast<vec4f>(select(scaled, vec4u(), (value == vec4i()) | (exponent <= vec4i())));
}

fn twoSum4(a: vec4f, b: vec4f) -> Real4 {
  let aBits = bitcast<vec4u>(a);
  let bBits = bitcast<vec4u>(b);
  let swap = (aBits << vec4u(1u)) < (bBits << vec4u(1u));
  let large = select(aBits, bBits, swap);
  let small = select(bBits, aBits, swap);
  let exponent = vec4i((large >> vec4u(23u)) & vec4u(255u));
  let gap = exponent - vec4i((small >> vec4u(23u)) & vec4u(255u));
  // The sum with four guard bits, and what the alignment drops from the smaller term.
  let dropped = vec4u(clamp(gap - 4, vec4i(), vec4i(21)));
  let term = mantissa4(small) << vec4u(max(4 - gap, vec4i()));
  let kept = term >> dropped;
  let sum = mantissa4(large) * 16 + kept;
  // Round to 24 bits.
  let excess = vec4u(max(vec4i(firstLeadingBit(vec4u(abs(sum)))) - 23, vec4i()));
  let rounded = ((sum + ((vec4i(1) << excess) >> vec4u(1u))) >> excess) << excess;
  let rest = ((sum - rounded) << dropped) + (term - (kept << dropped));
  let apart = (gap > vec4i(25)) | (exponent == vec4i(255));
  return Real4(
    select(assemble4(rounded, exponent - 4), bitcast<vec4f>(large), apart),
    select(assemble4(rest, exponent - 4 - vec4i(dropped)), bitcast<vec4f>(small), apart),
  );
}

fn orderedSum4(a: vec4f, b: vec4f) -> Real4 { return twoSum4(a, b); }

fn twoProduct4(a: vec4f, b: vec4f) -> Real4 {
  let aUpper = upperHalf4(a);
  let bUpper = upperHalf4(b);
  let aLower = keep4(a - aUpper);
  let bLower = keep4(b - bUpper);
  let s = twoSum4(aUpper * bUpper, aUpper * bLower);
  let t = twoSum4(s.hi, aLower * bUpper);
  let u = twoSum4(t.hi, aLower * bLower);
  return Real4(u.hi, s.lo + t.lo + u.lo);
}
