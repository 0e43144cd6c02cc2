// Where a group of four padded values lies in the caller's dense array, and which of them are unknowns.
// #include "../include/flat.wgsl"
// #include "../include/row-scale.wgsl"
struct Params {
  size: vec3u,
  threads: u32,
  margin: vec3u,
  groups: u32,
  span: u32,
  rowGroups: u32,
  factor: vec2f,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> rowScale: array<u32>;

struct Place {
  // Lanes beyond the row's end repeat its last value.
  dense: vec4u,
  scale: vec4f,
}

fn placeOf(p: Params, g: u32) -> Place {
  let row = g / p.rowGroups;
  let i = 4u * (g - row * p.rowGroups) + vec4u(0u, 1u, 2u, 3u);
  var scale: vec4f;
  if (SCALED) {
    scale = unpackRowScale(rowScale[g]);
  } else {
    let k = row / p.size.y;
    // Unsigned, so an index below the margin wraps to a large one.
    let across = vec2u(row - k * p.size.y, k) - p.margin.yz < p.size.yz - 2u * p.margin.yz;
    let along = i - p.margin.x < vec4u(p.size.x - 2u * p.margin.x);
    scale = select(vec4f(), vec4f(1.0), along & vec4(all(across)));
  }
  return Place(row * p.size.x + min(i, vec4u(p.size.x - 1u)), scale);
}

// 2^power as two factors, which together span f32's range twice over.
fn halvesOf(power: f32) -> vec2f {
  let half = i32(power) / 2;
  return vec2f(powerOfTwo(half), powerOfTwo(i32(power) - half));
}

fn rescaled(value: Real4, halves: vec2f) -> Real4 {
  return scale4(rounded4(scale4(value, vec4f(halves.x))), vec4f(halves.y));
}
