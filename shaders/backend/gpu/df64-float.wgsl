// Exact sums and products by floating-point steps, each rounded where it stands.
fn twoSum4(a: vec4f, b: vec4f) -> Real4 {
  let sum = keep4(a + b);
  let bPart = keep4(sum - a);
  let aPart = keep4(sum - bPart);
  return Real4(sum, keep4(keep4(a - aPart) + keep4(b - bPart)));
}

// Needs |a| ≥ |b|.
fn orderedSum4(a: vec4f, b: vec4f) -> Real4 {
  let sum = keep4(a + b);
  return Real4(sum, keep4(b - keep4(sum - a)));
}

fn twoProduct4(a: vec4f, b: vec4f) -> Real4 {
  let product = keep4(a * b);
  let aUpper = upperHalf4(a);
  let bUpper = upperHalf4(b);
  let aLower = keep4(a - aUpper);
  let bLower = keep4(b - bUpper);
  let partial = keep4(keep4(keep4(aUpper * bUpper - product) + aUpper * bLower) + aLower * bUpper);
  return Real4(product, keep4(partial + aLower * bLower));
}
