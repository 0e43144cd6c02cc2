// coarse = R·fine by full weighting, the transpose of prolong.wgsl halved once for each halved axis.
// #include "transfer.wgsl"
@group(0) @binding(1) var<storage> fine: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> coarse: array<vec4f>;

fn work(thread: u32) {
  let p = params;
  let row = thread / p.coarseRowGroups;
  let strip = thread - row * p.coarseRowGroups;
  let plane = row / p.coarseSize.y;
  // The first fine row and plane that count. Any beyond the border are clamped onto it, and weigh nothing.
  let corner = (vec2u(row - plane * p.coarseSize.y, plane) << p.halved.yz) - p.halved.yz;
  let first = strip << p.halved.x;
  let groups = min(vec3u(first - 1u, first, first + 1u), vec3u(p.rowGroups - 1u));
  let spans = 1u + 2u * p.halved.yz;
  var before = 0.0;
  var a = vec4f();
  var b = vec4f();
  for (var dk = 0u; dk < spans.y; dk++) {
    let k = min(corner.y + dk, p.size.z - 1u);
    let planeShare = shareAt(vec4u(k), p.size.z, p.edgeWeight.z).x * f32(1u + (dk & 1u));
    for (var dj = 0u; dj < 3u; dj++) {
      let j = min(corner.x + dj, p.size.y - 1u);
      let share = planeShare * select(0.0, shareAt(vec4u(j), p.size.y, p.edgeWeight.y).x, dj < spans.x) * f32(1u + (dj & 1u));
      let start = p.rowGroups * (j + p.size.y * k);
      before += share * fine[start + groups.x].w;
      a += share * fine[start + groups.y];
      b += share * fine[start + groups.z];
    }
  }
  let i = 4u * first + vec4u(0u, 1u, 2u, 3u);
  before *= shareAt(i - 1u, p.size.x, p.edgeWeight.x).x;
  a *= shareAt(i, p.size.x, p.edgeWeight.x);
  b *= shareAt(i + 4u, p.size.x, p.edgeWeight.x);
  let odd = vec4f(a.yw, b.yw);
  let value = select(a, 2.0 * vec4f(a.xz, b.xz) + odd + vec4f(before, odd.xyz), p.halved.x == 1u);
  let unknown = shareAt(4u * strip + vec4u(0u, 1u, 2u, 3u), p.coarseSize.x, 1.0)
    * shareAt(vec4u(row - plane * p.coarseSize.y), p.coarseSize.y, 1.0) * shareAt(vec4u(plane), p.coarseSize.z, 1.0);
  let normalise = powerOfTwo(-2 * i32(p.halved.x + p.halved.y + p.halved.z));
  coarse[thread] = select(vec4f(), normalise * value, unknown > vec4f());
}
