// coarse = R·fine by full weighting, the transpose of prolong.wgsl halved once for each halved axis. A thread marches
// down p.rows coarse rows. With OPENS, `fine` is the first residual, and b stands in for it if there was no guess.
// #include "transfer.wgsl"
@group(0) @binding(1) var<storage> fine: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> coarse: array<vec4f>;
@group(0) @binding(3) var<storage> b: array<vec4f>;

// Nine fine values of a row: the one before the thread's eight, and those.
fn lineAt(fromB: bool, at: vec3u) -> mat3x4f {
  if (fromB) { return mat3x4f(vec4f(b[at.x].w), b[at.y], b[at.z]); }
  return mat3x4f(vec4f(fine[at.x].w), fine[at.y], fine[at.z]);
}

// The groups and planes that a thread reads, and the weights of their values.
struct Window { fromB: bool, groups: vec3u, planes: vec4u, alongZ: vec4f, before: vec4f, first: vec4f, second: vec4f }

// A fine row, restricted along x and z. Any beyond the border is clamped onto it, and weighs nothing.
fn rowAt(p: Params, w: Window, j: u32) -> vec4f {
  let starts = p.rowGroups * (min(j, p.size.y - 1u) + p.size.y * w.planes);
  var sums = lineAt(w.fromB, w.groups + starts.x);
  if (THREE_D) {
    sums = w.alongZ.x * sums + w.alongZ.y * lineAt(w.fromB, w.groups + starts.y)
      + w.alongZ.z * lineAt(w.fromB, w.groups + starts.z);
  }
  let a = sums[1] * w.first;
  let b = sums[2] * w.second;
  let odd = vec4f(a.yw, b.yw);
  let halved = 2.0 * vec4f(a.xz, b.xz) + odd + vec4f(sums[0].x * w.before.x, odd.xyz);
  return shareAt(vec4u(j), p.size.y, p.edgeWeight.y) * select(a, halved, p.halved.x == 1u);
}

fn restrictTile(p: Params, thread: u32, fromB: bool) {
  let tile = tileOf(p, thread);
  let lanes = vec4u(0u, 1u, 2u, 3u);
  let first = tile.x << p.halved.x;
  let i = 4u * first + lanes;
  let k = min((tile.z << p.halved.z) - p.halved.z + lanes, vec4u(p.size.z - 1u));
  let w = Window(
    fromB,
    min(first + lanes.xyz - 1u, vec3u(p.rowGroups - 1u)),
    k,
    shareAt(k, p.size.z, p.edgeWeight.z) * select(vec4f(1.0, 0.0, 0.0, 0.0), vec4f(1.0, 2.0, 1.0, 0.0), p.halved.z == 1u),
    shareAt(i - 1u, p.size.x, p.edgeWeight.x),
    shareAt(i, p.size.x, p.edgeWeight.x),
    shareAt(i + 4u, p.size.x, p.edgeWeight.x),
  );
  let unknown = shareAt(4u * tile.x + lanes, p.coarseSize.x, 1.0) * shareAt(vec4u(tile.z), p.coarseSize.z, 1.0);
  let normalise = powerOfTwo(-2 * i32(p.halved.x + p.halved.y + p.halved.z));
  var above = rowAt(p, w, 2u * tile.y - 1u);
  for (var row = tile.y; row < min(tile.y + p.rows, p.coarseSize.y); row++) {
    var value = rowAt(p, w, row << p.halved.y);
    if (p.halved.y == 1u) {
      let below = rowAt(p, w, 2u * row + 1u);
      value = 2.0 * value + above + below;
      above = below;
    }
    let inside = unknown * shareAt(vec4u(row), p.coarseSize.y, 1.0) > vec4f();
    coarse[tile.x + p.coarseRowGroups * (row + p.coarseSize.y * tile.z)] = select(vec4f(), normalise * value, inside);
  }
}

// As in interpolate.wgsl, the choice is made outside the loop.
fn work(thread: u32) {
  if (OPENS && atZero(params)) { restrictTile(params, thread, true); } else { restrictTile(params, thread, false); }
}
