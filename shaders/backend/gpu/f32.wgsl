// Real in f32. Each definition also exists for one lane, without the 4.
alias Real4 = vec4f;
fn real4(a: vec4f) -> Real4 { return a; }
fn high4(a: Real4) -> vec4f { return a; }
fn low4(a: Real4) -> vec4f { return vec4f(); }
fn add4(a: Real4, b: Real4) -> Real4 { return a + b; }
fn quickAdd4(a: Real4, b: Real4) -> Real4 { return a + b; }
fn sub4(a: Real4, b: Real4) -> Real4 { return a - b; }
fn mul4(a: Real4, b: Real4) -> Real4 { return a * b; }
fn div4(a: Real4, b: Real4) -> Real4 { return a / b; }
fn neg4(a: Real4) -> Real4 { return -a; }
fn scale4(a: Real4, factor: vec4f) -> Real4 { return a * factor; }
fn choose4(no: Real4, yes: Real4, condition: vec4<bool>) -> Real4 { return select(no, yes, condition); }
// a where `bits` are all set, and 0 where none is, whatever a holds.
fn masked4(a: Real4, bits: vec4u) -> Real4 { return bitcast<vec4f>(bitcast<vec4u>(a) & bits); }
// The value itself, which the compiler may not merge with the operations on either side.
fn rounded4(a: Real4) -> Real4 { return bitcast<vec4f>(bitcast<vec4u>(a) | vec4u(guard)); }
