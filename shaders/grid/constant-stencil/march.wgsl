// Marches down a strip four values wide, keeping two rows in registers. A kernel defines visit(), which gets A·x.
// #include "box.wgsl"
@group(0) @binding(1) var<storage> x: array<Packed4>;
// The same buffer, for the neighbours on either side.
@group(0) @binding(2) var<storage> xValues: array<Real>;

struct Point4 { group: u32, x: Real4, applied: Real4, unknown: vec4u, edge: vec4f }

fn march(p: Params, thread: u32) {
  let tile = tileOf(p, thread);
  let rowGroups = p.strips;
  let planeGroups = rowGroups * p.size.y;
  // Unsigned, so min() also holds an index that went below 0. What lies beyond the border is never used.
  let last = planeGroups * p.size.z - 1u;
  let i = 4u * tile.x + vec4u(0u, 1u, 2u, 3u);
  var inside = i - 1u < vec4u(p.size.x - 2u);
  if (THREE_D) { inside &= vec4(tile.z - 1u < p.size.z - 2u); }
  let insideBits = maskOf(inside);
  let edge = select(vec4f(1.0), vec4f(p.edgeDiagonal.x), i + 2u == vec4u(p.size.x))
    * select(1.0, p.edgeDiagonal.z, tile.z + 2u == p.size.z);

  var g = tile.x + rowGroups * tile.y + planeGroups * tile.z;
  var u = unpack4(x[g]);
  var fromAbove = difference(u, unpack4(x[min(g - rowGroups, last)]));
  let end = min(tile.y + p.rows, p.size.y);
  for (var j = tile.y; j < end; j++) {
    let below = unpack4(x[min(g + rowGroups, last)]);
    let toBelow = difference(below, u);
    let left = before4(xValues[max(4u * g, 1u) - 1u], u);
    let right = after4(u, xValues[4u * min(g + 1u, last)]);
    var alongZ = Real4();
    if (THREE_D) {
      alongZ = bend(u, unpack4(x[min(g - planeGroups, last)]), unpack4(x[min(g + planeGroups, last)]));
    }
    let rowEdge = edge * select(1.0, p.edgeDiagonal.y, j + 2u == p.size.y);
    let applied = combine(p, u, bend(u, left, right), quickAdd4(fromAbove, neg4(toBelow)), alongZ, rowEdge);
    visit(p, Point4(g, u, applied, insideBits & vec4u(select(0u, ~0u, j - 1u < p.size.y - 2u)), rowEdge));
    fromAbove = toBelow;
    u = below;
    g += rowGroups;
  }
}
