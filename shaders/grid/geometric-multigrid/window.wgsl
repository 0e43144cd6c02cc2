// The two legs of a 2D V(1,1) cycle from a zero guess, each in one pass with no barrier. A thread owns eight columns
// and marches down pairs of rows, recomputing a halo of four columns on each side in registers. Red points have
// i + j even, so within a row each colour is one parity of column: eight values of the sixteen, held as a Row.
// #include "../../backend/gpu/each-thread.wgsl"
// #include "../row.wgsl"
struct Params {
  size: vec3u,
  threads: u32,
  edgeDiagonal: vec3f,
  rowGroups: u32,
  edgeWeight: vec3f,
  coarseRowGroups: u32,
  cx: f32,
  cy: f32,
  omega: f32,
  // ω / diagonal
  weight: f32,
  strips: u32,
  // Pairs of rows for each thread.
  rows: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> r: array<vec4f>;

struct Parities { even: Row, odd: Row }

// Pairs of rows that fill the registers before the first result is right.
const LEAD = 3;

// The sum of the two neighbours along x: of the even columns among the odd ones, and the reverse.
fn besideEven(odd: Row) -> Row { return odd + westOf(odd, 0.0); }
fn besideOdd(even: Row) -> Row { return even + eastOf(even, 0.0); }

// The four values that the thread owns.
fn own(row: Row) -> vec4f { return vec4f(row[0].zw, row[1].xy); }

// 0 outside 1…n − 2, `edge` at n − 2, and otherwise 1.
fn shareAt(index: vec4i, n: u32, edge: f32) -> vec4f {
  return select(vec4f(), select(vec4f(1.0), vec4f(edge), index == vec4i(i32(n) - 2)), vec4u(index - 1) < vec4u(n - 2u));
}

fn columnShares(first: i32, n: u32, edge: f32) -> Row {
  let i = first + vec4i(0, 2, 4, 6);
  return Row(shareAt(i, n, edge), shareAt(i + 8, n, edge));
}

// The four groups of a row that the window covers. Those beyond its ends are clamped, and get no weight.
fn windowGroups(p: Params, strip: u32) -> vec4u { return min(2u * strip + vec4u(0u, 1u, 2u, 3u) - 1u, vec4u(p.rowGroups - 1u)); }

fn loadRow(p: Params, groups: vec4u, j: i32) -> Parities {
  let at = groups + p.rowGroups * min(u32(j), p.size.y - 1u);
  let a = r[at.x];
  let b = r[at.y];
  let c = r[at.z];
  let d = r[at.w];
  return Parities(Row(vec4f(a.xz, b.xz), vec4f(c.xz, d.xz)), Row(vec4f(a.yw, b.yw), vec4f(c.yw, d.yw)));
}

// ω / diagonal in an ordinary row, and 0 where there is no unknown.
fn columnWeights(p: Params, strip: u32) -> Parities {
  let first = 8 * i32(strip) - 4;
  let edge = 1.0 / p.edgeDiagonal.x;
  return Parities(p.weight * columnShares(first, p.size.x, edge), p.weight * columnShares(first + 1, p.size.x, edge));
}
