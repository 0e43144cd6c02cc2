// One byte a value, four to a word: 0 where the value is no unknown, and otherwise 1 / (its row's weight).
fn unpackRowScale(word: u32) -> vec4f { return vec4f((vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)); }
