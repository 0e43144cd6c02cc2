// What both shapes of C ← keep·C + factor·A·B share. Sizes count tiles of 4 × 4. With TRANSPOSED, b is a view of Bᵀ, and
// with `lower`, tiles above the diagonal are left alone. Sums run from the last tile to the first: a reflector begins
// with a 1, and small terms that follow it would all be rounded one way.
// #include "view.wgsl"
struct Params {
  c: vec4u,
  a: vec4u,
  b: vec4u,
  threads: u32,
  rows: u32,
  columns: u32,
  depth: u32,
  lower: u32,
  keep: f32,
  factor: f32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> matrices: array<Packed4>;

struct Tile { r0: Real4, r1: Real4, r2: Real4, r3: Real4 }

fn tileOf(r0: Packed4, r1: Packed4, r2: Packed4, r3: Packed4) -> Tile {
  return Tile(unpack4(r0), unpack4(r1), unpack4(r2), unpack4(r3));
}

// A tile of B, from the four rows that were stored for it.
fn oriented(t: Tile) -> Tile {
  if (!TRANSPOSED) { return t; }
  return Tile(
    join4(lane0(t.r0), lane0(t.r1), lane0(t.r2), lane0(t.r3)),
    join4(lane1(t.r0), lane1(t.r1), lane1(t.r2), lane1(t.r3)),
    join4(lane2(t.r0), lane2(t.r1), lane2(t.r2), lane2(t.r3)),
    join4(lane3(t.r0), lane3(t.r1), lane3(t.r2), lane3(t.r3)),
  );
}

// sum + a·B, for a row a.
fn addRow(sum: Real4, a: Real4, b: Tile) -> Real4 {
  var total = quickAdd4(sum, mul4(splat4(lane0(a)), b.r0));
  total = quickAdd4(total, mul4(splat4(lane1(a)), b.r1));
  total = quickAdd4(total, mul4(splat4(lane2(a)), b.r2));
  return quickAdd4(total, mul4(splat4(lane3(a)), b.r3));
}

// Entry k of one of A's quads, in every lane. Each shader defines leftQuad.
fn leftEntry(place: u32, k: u32) -> Real4 {
  // The guard is 0, but keeps the load from being lifted out of the loop over k.
  let quad = unpack4(leftQuad(place + (k & guard)));
  let pick = vec4f(vec4u(0u, 1u, 2u, 3u) == vec4u(k));
  return splat4(fromWords(vec2f(dot(high4(quad), pick), dot(low4(quad), pick))));
}

// addProduct for df64, where three whole tiles overflow the registers. A's rows are `down` apart from `place` on, and
// are loaded again for each row of B, in a loop that the guard keeps from being unrolled.
fn addProductInTurns(start: Tile, place: u32, down: u32, right: Tile) -> Tile {
  var sum = start;
  var b = right;
  for (var k = guard; k < 4u; k++) {
    sum.r0 = quickAdd4(sum.r0, mul4(leftEntry(place, k), b.r0));
    sum.r1 = quickAdd4(sum.r1, mul4(leftEntry(place + down, k), b.r0));
    sum.r2 = quickAdd4(sum.r2, mul4(leftEntry(place + 2u * down, k), b.r0));
    sum.r3 = quickAdd4(sum.r3, mul4(leftEntry(place + 3u * down, k), b.r0));
    b = Tile(b.r1, b.r2, b.r3, Real4());
  }
  return sum;
}

fn addProduct(sum: Tile, a: Tile, b: Tile) -> Tile {
  return Tile(addRow(sum.r0, a.r0, b), addRow(sum.r1, a.r1, b), addRow(sum.r2, a.r2, b), addRow(sum.r3, a.r3, b));
}

fn storeRow(place: u32, sum: Real4) {
  var row = scale4(sum, vec4f(params.factor));
  if (params.keep != 0.0) { row = add4(row, unpack4(matrices[place])); }
  matrices[place] = pack4(row);
}

fn storeTile(entry: u32, i: u32, j: u32, sum: Tile) {
  if (i >= params.rows || j >= params.columns || (params.lower != 0u && j > i)) { return; }
  let place = quadAt(params.c, entry, 4u * i, j);
  let down = params.c.y / 4u;
  storeRow(place, sum.r0);
  storeRow(place + down, sum.r1);
  storeRow(place + 2u * down, sum.r2);
  storeRow(place + 3u * down, sum.r3);
}
