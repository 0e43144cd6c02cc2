// Two grids of the geometric hierarchy. Coarse point I lies on fine point 2·I along each halved axis.
// #include "../constant-stencil/tile.wgsl"
struct Params {
  size: vec3u,
  threads: u32,
  coarseSize: vec3u,
  rowGroups: u32,
  // 1 for each axis that is halved.
  halved: vec3u,
  coarseRowGroups: u32,
  // The factor on linear interpolation at each axis's last unknown, for a side that lies closer than a full step.
  edgeWeight: vec3f,
  strips: u32,
  // The last index up to which each fine axis is evenly spaced.
  evenlySpaced: vec3u,
  bands: u32,
  rows: u32,
  // 1 where the fine grid's x is as it was loaded.
  opening: u32,
}
@group(0) @binding(0) var<uniform> params: Params;

// Whether x is still 0, so that its residual is b.
fn atZero(p: Params) -> bool { return p.opening != 0u && control.hasGuess == 0.0; }

// 0 on the border of an axis of n points, `edge` at its last unknown, and otherwise 1. An axis of one point has no border.
fn shareAt(index: vec4u, n: u32, edge: f32) -> vec4f {
  let share = select(vec4f(1.0), vec4f(edge), index + 2u == vec4u(n));
  return select(vec4f(), share, (index - 1u < vec4u(n - 2u)) | vec4(n == 1u));
}
