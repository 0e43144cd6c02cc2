// One of the two applications of L in the residual b − L·(L·x). The first also gives L·x on the edges, where the ghost
// point doubles or cancels the term of the point inside. The second subtracts from b, and sums the squares.
// #include "../vectors/flat.wgsl"
// #include "../vectors/peaks.wgsl"
// #include "../vectors/squares.wgsl"
struct Params {
  threads: u32,
  groups: u32,
  span: u32,
  rowGroups: u32,
  last: vec2u,
  conductanceX: vec2f,
  conductanceY: vec2f,
  // The factors on xMin, xMax, yMin and yMax: 0 or 2.
  edges: vec4f,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> source: array<Packed4>;
@group(0) @binding(2) var<storage> b: array<Packed4>;
@group(0) @binding(3) var<storage, read_write> result: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> peaks: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> partials: array<f32>;

fn factorsAt(at: vec4u, last: u32, edges: vec2f) -> vec4f {
  let inside = select(vec4f(at < vec4u(last)), vec4f(edges.y), at == vec4u(last));
  return select(inside, vec4f(edges.x), at == vec4u());
}

fn bend(centre: Real4, before: Real4, after: Real4, conductance: vec2f) -> Real4 {
  return mul4(splat4(fromWords(conductance)), add4(sub4(centre, before), sub4(centre, after)));
}

fn work(thread: u32) {
  let p = params;
  let range = groupsOf(thread);
  let normScale = control.normScale;
  var gathered = vec4f();
  for (var g = range.x; g < range.y; g += 64u) {
    let row = g / p.rowGroups;
    let columns = 4u * (g - row * p.rowGroups) + vec4u(0u, 1u, 2u, 3u);
    let factors = factorsAt(columns, p.last.x, p.edges.xy) * factorsAt(vec4u(row), p.last.y, p.edges.zw);
    // What x has beyond an edge, in the next row or at a clamped index, is 0.
    let centre = unpack4(source[g]);
    let west = before4(lane3(unpack4(source[max(g, 1u) - 1u])), centre);
    let east = after4(centre, lane0(unpack4(source[min(g + 1u, p.groups - 1u)])));
    let south = unpack4(source[select(g - p.rowGroups, g, row == 0u)]);
    let north = unpack4(source[select(g + p.rowGroups, g, row == p.last.y)]);
    var value = add4(bend(centre, west, east, p.conductanceX), bend(centre, south, north, p.conductanceY));
    if (SECOND) {
      value = choose4(Real4(), sub4(unpack4(b[g]), value), factors > vec4f());
      gathered += squares(high4(value), normScale);
    } else {
      value = scale4(value, factors);
      gathered = max(gathered, abs(high4(centre)));
    }
    result[g] = pack4(value);
  }
  if (SECOND) { partials[thread] = dot(gathered, vec4f(1.0)); } else { raisePeak(SIZE, gathered); }
}
