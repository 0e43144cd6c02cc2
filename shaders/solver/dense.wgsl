// Between the caller's dense array and a padded vector. A thread takes one group of four in each of p.rows rows.
// #include "../backend/gpu/each-thread.wgsl"
struct Params {
  size: vec3u,
  threads: u32,
  margin: vec3u,
  rowGroups: u32,
  factor: vec2f,
  rows: u32,
  again: u32,
}
@group(0) @binding(0) var<uniform> params: Params;

struct Strip {
  // The first row and the one after the last, counted through all planes.
  rows: vec2u,
  group: u32,
  i: vec4u,
  // In the first row. Lanes beyond the row's end repeat its last value.
  dense: vec4u,
}

fn stripOf(p: Params, thread: u32) -> Strip {
  let first = thread / p.rowGroups * p.rows;
  let column = thread % p.rowGroups;
  let i = 4u * column + vec4u(0u, 1u, 2u, 3u);
  let rows = vec2u(first, min(first + p.rows, p.size.y * p.size.z));
  return Strip(rows, column + first * p.rowGroups, i, first * p.size.x + min(i, vec4u(p.size.x - 1u)));
}

// 2^power as two factors, which together span f32's range twice over.
fn halvesOf(power: f32) -> vec2f {
  let half = i32(power) / 2;
  return vec2f(powerOfTwo(half), powerOfTwo(i32(power) - half));
}

fn rescaled(value: Real4, halves: vec2f) -> Real4 {
  return scale4(rounded4(scale4(value, vec4f(halves.x))), vec4f(halves.y));
}
