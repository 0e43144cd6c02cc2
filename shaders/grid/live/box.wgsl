// The grid and its sides, as src/discretisation/finite-volumes.ts sees them. Sets of sides and of axes are bit masks.
struct Params {
  size: vec3u, pitch: u32,
  // Where each axis's two sides begin in `sides`.
  starts: vec3u, periodic: u32,
  // The sides that hold their nodes, that act through a face, and that are Dirichlet; the axes whose end volumes are halves.
  holding: u32, acting: u32, dirichlet: u32, halved: u32,
  // 0 for a constant, and 1 for a value at each point.
  reactionStride: u32, valueStride: u32, solidStride: u32, whereStride: u32,
  // The exponents of the largest 1/h², and of the unit where the host has chosen it.
  spacingExponent: i32, unitExponent: i32, choosesUnit: u32, cells: u32,
  threads: u32, groups: u32, span: u32, words: u32, flag: u32,
}
// For each axis 1/h² over 2^spacingExponent, then h; then for each point of a face: value and alpha, lower and upper.
@group(0) @binding(3) var<storage> sides: array<Real>;

fn pointOf(index: u32, width: u32) -> vec3u {
  let row = index / width;
  let k = row / params.size.y;
  return vec3u(index - row * width, row - k * params.size.y, k);
}

fn stridesOf(width: u32) -> vec3u { return vec3u(1u, width, width * params.size.y); }

fn sidesAt(point: vec3u) -> u32 {
  let lower = select(vec3u(), vec3u(1u, 4u, 16u), point == vec3u());
  return dot(lower + select(vec3u(), vec3u(2u, 8u, 32u), point + 1u == params.size), vec3u(1u));
}

// The axes along which the point's volume is halved.
fn halvesAt(point: vec3u) -> u32 {
  return params.halved & dot(select(vec3u(), vec3u(1u, 2u, 4u), (point == vec3u()) | (point + 1u == params.size)), vec3u(1u));
}

fn areaOf(halves: u32, axis: u32) -> f32 { return powerOfTwo(-i32(countOneBits(halves & ~(1u << axis)))); }

fn onSide(side: u32, point: vec3u) -> u32 {
  let axis = side >> 1u;
  let across = select(select(point.xy, point.xz, axis == 1u), point.yz, axis == 0u);
  return params.starts[axis] + 4u * (across.x + across.y * select(params.size.x, params.size.y, axis == 0u)) + 2u * (side & 1u);
}

// The next point towards a side, round the end if need be.
fn beside(side: u32, index: u32, atSides: u32) -> u32 {
  let axis = side >> 1u;
  let forward = stridesOf(params.size.x)[axis] * select(1u, 1u - params.size[axis], ((atSides >> side) & 1u) == 1u);
  return index + select(0u - forward, forward, (side & 1u) == 1u);
}

// The sides towards which the point has no other point.
fn edgesAt(atSides: u32) -> u32 { return atSides & ~params.periodic; }
