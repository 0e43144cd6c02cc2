// coarse = R·fine by full weighting, the transpose of prolong.wgsl halved once for each halved axis.
// #include "transfer.wgsl"
@group(0) @binding(1) var<storage> fine: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> coarse: array<vec4f>;

const TENT = vec4f(1.0, 2.0, 1.0, 0.0);

// Nine fine values of a row: the one before the thread's eight, and those.
fn rowAt(at: vec3u) -> mat3x4f { return mat3x4f(vec4f(fine[at.x].w), fine[at.y], fine[at.z]); }

fn planeAt(groups: vec3u, starts: vec4u, shares: vec4f) -> mat3x4f {
  return shares.x * rowAt(groups + starts.x) + shares.y * rowAt(groups + starts.y) + shares.z * rowAt(groups + starts.z);
}

fn work(thread: u32) {
  let p = params;
  let row = thread / p.coarseRowGroups;
  let strip = thread - row * p.coarseRowGroups;
  let plane = row / p.coarseSize.y;
  // The first fine row and plane that count. Any beyond the border are clamped onto it, and weigh nothing.
  let corner = (vec2u(row - plane * p.coarseSize.y, plane) << p.halved.yz) - p.halved.yz;
  let first = strip << p.halved.x;
  let groups = min(vec3u(first - 1u, first, first + 1u), vec3u(p.rowGroups - 1u));
  let j = min(corner.x + vec4u(0u, 1u, 2u, 0u), vec4u(p.size.y - 1u));
  let rowShares = shareAt(j, p.size.y, p.edgeWeight.y) * select(vec4f(1.0, 0.0, 0.0, 0.0), TENT, p.halved.y == 1u);
  let k = min(corner.y + vec4u(0u, 1u, 2u, 0u), vec4u(p.size.z - 1u));
  let planeShares = shareAt(k, p.size.z, p.edgeWeight.z) * select(vec4f(1.0, 0.0, 0.0, 0.0), TENT, p.halved.z == 1u);
  var sums = planeShares.x * planeAt(groups, p.rowGroups * (j + p.size.y * k.x), rowShares);
  if (THREE_D) {
    sums += planeShares.y * planeAt(groups, p.rowGroups * (j + p.size.y * k.y), rowShares);
    sums += planeShares.z * planeAt(groups, p.rowGroups * (j + p.size.y * k.z), rowShares);
  }
  let i = 4u * first + vec4u(0u, 1u, 2u, 3u);
  let before = sums[0].x * shareAt(i - 1u, p.size.x, p.edgeWeight.x).x;
  let a = sums[1] * shareAt(i, p.size.x, p.edgeWeight.x);
  let b = sums[2] * shareAt(i + 4u, p.size.x, p.edgeWeight.x);
  let odd = vec4f(a.yw, b.yw);
  let value = select(a, 2.0 * vec4f(a.xz, b.xz) + odd + vec4f(before, odd.xyz), p.halved.x == 1u);
  let unknown = shareAt(4u * strip + vec4u(0u, 1u, 2u, 3u), p.coarseSize.x, 1.0)
    * shareAt(vec4u(row - plane * p.coarseSize.y), p.coarseSize.y, 1.0) * shareAt(vec4u(plane), p.coarseSize.z, 1.0);
  let normalise = powerOfTwo(-2 * i32(p.halved.x + p.halved.y + p.halved.z));
  coarse[thread] = select(vec4f(), normalise * value, unknown > vec4f());
}
