// Real as an unevaluated sum of two f32 values, over the exact sums and products of df64-float or df64-integer.
// Each definition also exists for one lane, without the 4.
struct Real4 { hi: vec4f, lo: vec4f }

fn real4(a: vec4f) -> Real4 { return Real4(keep4(a), vec4f()); }
fn high4(a: Real4) -> vec4f { return a.hi; }
fn low4(a: Real4) -> vec4f { return a.lo; }
fn neg4(a: Real4) -> Real4 { return Real4(-a.hi, -a.lo); }

// Exact where the factor is 0 or a power of two.
fn scale4(a: Real4, factor: vec4f) -> Real4 { return Real4(a.hi * factor, a.lo * factor); }

fn choose4(no: Real4, yes: Real4, condition: vec4<bool>) -> Real4 {
  return Real4(select(no.hi, yes.hi, condition), select(no.lo, yes.lo, condition));
}

fn masked4(a: Real4, bits: vec4u) -> Real4 {
  return Real4(bitcast<vec4f>(bitcast<vec4u>(a.hi) & bits), bitcast<vec4f>(bitcast<vec4u>(a.lo) & bits));
}

// Makes the compiler round here: it cannot reassociate or fuse across bits that it does not know.
fn keep4(a: vec4f) -> vec4f { return bitcast<vec4f>(bitcast<vec4u>(a) | vec4u(guard)); }

// The leading 12 bits, whose products are exact without a fused multiply-add.
fn upperHalf4(a: vec4f) -> vec4f { return bitcast<vec4f>(bitcast<vec4u>(a) & vec4u(0xfffff000u)); }

fn add4(a: Real4, b: Real4) -> Real4 {
  let s = twoSum4(a.hi, b.hi);
  let t = twoSum4(a.lo, b.lo);
  let u = orderedSum4(s.hi, keep4(s.lo + t.hi));
  return orderedSum4(u.hi, keep4(u.lo + t.lo));
}

// Half the work, with an error relative to the operands rather than to their sum.
fn quickAdd4(a: Real4, b: Real4) -> Real4 {
  let s = twoSum4(a.hi, b.hi);
  return orderedSum4(s.hi, keep4(s.lo + keep4(a.lo + b.lo)));
}

fn sub4(a: Real4, b: Real4) -> Real4 { return add4(a, neg4(b)); }

fn mul4(a: Real4, b: Real4) -> Real4 {
  let p = twoProduct4(a.hi, b.hi);
  return orderedSum4(p.hi, keep4(p.lo + (a.hi * b.lo + a.lo * b.hi)));
}

// Three digits of long division, because f32 division is good to only 2.5 ulp.
fn div4(a: Real4, b: Real4) -> Real4 {
  var rest = a;
  var quotient = Real4();
  for (var digit = 0; digit < 3; digit++) {
    let next = real4(rest.hi / b.hi);
    quotient = add4(quotient, next);
    rest = sub4(rest, mul4(b, next));
  }
  return quotient;
}

fn rounded4(a: Real4) -> Real4 { return Real4(keep4(a.hi), keep4(a.lo)); }
