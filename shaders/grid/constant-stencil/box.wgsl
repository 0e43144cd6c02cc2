// One grid with constant coefficients, and zeros held on the border. See src/grid/constant-stencil/box-grid.ts.
// #include "tile.wgsl"
struct Params {
  size: vec3u,
  threads: u32,
  // The factor on the diagonal at each axis's last unknown, which on a coarse grid may lie close to the side.
  edgeDiagonal: vec3f,
  pitch: u32,
  cx: vec2f,
  cy: vec2f,
  cz: vec2f,
  reaction: vec2f,
  // ω / diagonal
  weight: vec2f,
  diagonal: f32,
  strips: u32,
  bands: u32,
  rows: u32,
  colour: u32,
  // 1 where x is as it was loaded, and 2 where, besides, nothing will read the residual of x = 0.
  opening: u32,
}
@group(0) @binding(0) var<uniform> params: Params;

// Σ c·(u − uₙ) + leak·u, from the sums of differences along each axis. With UNIT, every c is 1 and nothing leaks.
fn combine(p: Params, u: Real4, alongX: Real4, alongY: Real4, alongZ: Real4, edge: vec4f) -> Real4 {
  var sum: Real4;
  if (UNIT) {
    sum = quickAdd4(alongX, alongY);
    if (THREE_D) { sum = quickAdd4(sum, alongZ); }
  } else {
    // As in weightAt, df64 has no edge factor.
    var leak = splat4(fromWords(p.reaction));
    if (!DF64) { leak = quickAdd4(leak, real4(p.diagonal * (edge - 1.0))); }
    sum = quickAdd4(mul4(splat4(fromWords(p.cx)), alongX), mul4(splat4(fromWords(p.cy)), alongY));
    if (THREE_D) { sum = quickAdd4(sum, mul4(splat4(fromWords(p.cz)), alongZ)); }
    sum = quickAdd4(sum, mul4(leak, u));
  }
  return sum;
}

// Both ends of a link round its difference alike, so the quick sum's error cancels between them.
fn difference(a: Real4, b: Real4) -> Real4 {
  if (DF64) { return quickAdd4(a, neg4(b)); }
  return rounded4(sub4(a, b));
}

// Differences first: 2u − a − b would lose the residual in f32.
fn bend(u: Real4, a: Real4, b: Real4) -> Real4 { return quickAdd4(difference(u, a), difference(u, b)); }

// ω / diagonal at a point. The edge factor is 1 on the finest grid, the only one that runs in df64.
fn weightAt(p: Params, edge: vec4f) -> Real4 {
  if (UNIT || DF64) { return splat4(fromWords(p.weight)); }
  return real4(p.weight.x / edge);
}
