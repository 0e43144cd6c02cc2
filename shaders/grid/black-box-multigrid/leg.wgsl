// A leg of a 2D cycle from zero, on a tile of 32 columns in workgroup memory whose outer three points are spoilt.
// Both legs make params.before passes of relax.wgsl, two at most, so e is never stored. Then:
//   ASCENDS    next = e + P·coarse, after params.after more passes
//   otherwise  next = Pᵀ(r − A·e)
// A thread keeps the matrix at four points of a column in registers.
// #include "entries.wgsl"
// #include "point-transfers.wgsl"
struct Params {
  size: vec3u,
  pitch: u32,
  coarseSize: vec3u,
  slots: u32,
  shift: vec3u,
  checker: u32,
  limit: vec3u,
  omega: f32,
  tiles: vec3u,
  before: u32,
  after: u32,
}
alias Cells = Params;
@group(0) @binding(3) var<storage> weights: array<u32>;
@group(0) @binding(7) var<storage> coarse: array<f32>;

const AREA = 4u * THREADS;
var<workgroup> values: array<f32, AREA>;
var<private> origin: vec3i;

fn weightWord(at: u32) -> u32 { return weights[at]; }
fn coarseAt(at: u32) -> f32 { return coarse[at]; }
fn fineAt(point: vec3i) -> f32 { return values[dot(point - origin, vec3i(1, 32, 0))]; }

fn share(at: vec4u, value: vec4f) {
  workgroupBarrier();
  values[at.x] = value.x;
  values[at.y] = value.y;
  values[at.z] = value.z;
  values[at.w] = value.w;
  workgroupBarrier();
}

fn valuesAt(places: vec4u) -> vec4f {
  let at = places % AREA;
  return vec4f(values[at.x], values[at.y], values[at.z], values[at.w]);
}

// Links forwards and backwards, to the points `offset` away in the tile.
fn flow(links: mat2x4f, at: vec4u, offset: u32, e: vec4f) -> vec4f {
  return links[0] * (e - valuesAt(at + offset)) + links[1] * (e - valuesAt(at - offset));
}

fn both(links: mat2x4f) -> vec4f { return counted(links[0]) + counted(links[1]); }

struct Rows { x: mat2x4f, y: mat2x4f, west: mat2x4f, east: mat2x4f, loss: vec4f, rhs: vec4f }

fn residualOf(a: Rows, at: vec4u, e: vec4f) -> vec4f {
  share(at, e);
  var flux = a.loss * e + flow(a.x, at, 1u, e) + flow(a.y, at, 32u, e);
  if (DIAGONALS) { flux += flow(a.west, at, 31u, e) + flow(a.east, at, 33u, e); }
  return a.rhs - flux;
}

@compute @workgroup_size(THREADS)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let p = params;
  let tile = workgroupIndex(id, count);
  if (tile >= p.tiles.x * p.tiles.y || halted()) { return; }
  // The tile's first point of the output, and that on the fine grid.
  let owned = TILE * pointOf(tile, p.tiles);
  let first = select(finePoint(p, STEP, owned), owned, ASCENDS);
  origin = vec3i(first) - 3;
  let x = lane % 32u;
  let y = lane / 32u * 4u + vec4u(0u, 1u, 2u, 3u);
  let at = x + 32u * y;
  let i = (first.x + x + 4u * p.size.x - vec3u(3u, 4u, 2u)) % p.size.x;
  let j = (first.y + y + 3u * p.size.y - 3u) % p.size.y;
  let row = p.pitch * j;
  let south = vec4u(p.pitch * (select(j.x, p.size.y, j.x == 0u) - 1u), row.xyz);
  let own = row + i.x;

  var a = Rows();
  a.rhs = rAt(own);
  a.loss = leakAt(WORDS * own);
  a.x = mat2x4f(linksX(WORDS * own), linksX(WORDS * (row + i.y)));
  a.y = mat2x4f(linksY(WORDS * own), linksY(WORDS * (south + i.x)));
  if (DIAGONALS) {
    let n = p.pitch * p.size.y;
    a.west = mat2x4f(diagonalsAt(own), diagonalsAt(south + i.z));
    a.east = mat2x4f(diagonalsAt(n + own), diagonalsAt(n + south + i.y));
  }
  let gain = weightOf(p.omega, counted(a.loss) + both(a.x) + both(a.y) + both(a.west) + both(a.east));
  let turn = turnOf(i.x + j, p.checker);
  let laterTurn = turnOf(i.x + j + 1u, p.checker);

  var e = vec4f();
  if (p.before > 0u) { e = relaxed(e, gain, a.rhs, turn); }
  if (p.before > 1u) { e = relaxed(e, gain, residualOf(a, at, e), laterTurn); }
  if (ASCENDS) {
    for (var n = 0u; n < 4u; n++) { e[n] += prolonged(p, STEP, vec3u(i.x, j[n], 0u)); }
    if (p.after > 0u) { e = relaxed(e, gain, residualOf(a, at, e), turn); }
    if (p.after > 1u) { e = relaxed(e, gain, residualOf(a, at, e), laterTurn); }
    for (var n = 0u; n < 4u; n++) {
      if (all(vec2u(x, y[n]) - 3u < min(TILE, p.size - owned).xy)) { next[own[n]] = e[n]; }
    }
  } else {
    share(at, residualOf(a, at, e));
    for (var n = lane; n < TILE.x * TILE.y; n += THREADS) {
      let cell = owned + pointOf(n, TILE);
      if (all(cell < p.coarseSize)) { next[cell.x + p.coarseSize.x * cell.y] = restricted(p, STEP, cell); }
    }
  }
}
