// A flat kernel's thread takes up to params.span groups of four values, 64 groups apart so that loads coalesce:
//   let range = groupsOf(thread);
//   for (var g = range.x; g < range.y; g += 64u) { … }
// #include "../backend/gpu/each-thread.wgsl"
fn groupsOf(thread: u32) -> vec2u {
  let first = (thread & ~63u) * params.span + (thread & 63u);
  return vec2u(first, min(params.groups, first + 64u * params.span));
}
