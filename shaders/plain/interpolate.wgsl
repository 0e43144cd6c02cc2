// fine = P·coarse by cubic interpolation, for full multigrid. With ADDS it is added in Real, raising peaks[STEP].
// #include "transfer.wgsl"
// #include "../include/peaks.wgsl"
@group(0) @binding(1) var<storage> coarse: array<f32>;
@group(0) @binding(2) var<storage, read_write> fine: array<Packed4>;
@group(0) @binding(3) var<storage, read_write> peaks: array<atomic<u32>>;

var<private> step: vec4f;

// The weights of the four coarse points round an odd index: the mean of two, less an eighth of their curvature.
fn weightsAt(p: Params, axis: u32, index: u32) -> vec4f {
  let known = vec2f(vec2(index > 1u && index < p.evenlySpaced[axis], index + 2u < p.evenlySpaced[axis]));
  let curvature = known.x * vec4f(1.0, -2.0, 1.0, 0.0) + known.y * vec4f(0.0, 1.0, -2.0, 1.0);
  let weights = vec4f(0.0, 0.5, 0.5, 0.0) - curvature * select(0.125, 0.0625, known.x == known.y);
  return shareAt(vec4u(index), p.size[axis], p.edgeWeight[axis]) * weights;
}

// The five coarse columns that a thread needs, its weights along x, and the same for its planes.
struct Window { columns: vec4u, before: u32, alongX: mat2x4f, planes: vec4u, alongZ: vec4f }

fn lineAt(p: Params, w: Window, start: u32) -> vec4f {
  let at = start + w.columns;
  let c = vec4f(coarse[at.x], coarse[at.y], coarse[at.z], coarse[at.w]);
  let halved = vec4f(c.x, dot(w.alongX[0], vec4f(coarse[start + w.before], c.xyz)), c.y, dot(w.alongX[1], c));
  return select(c, halved, p.halved.x == 1u);
}

fn rowAt(p: Params, w: Window, row: u32) -> vec4f {
  let starts = 4u * p.coarseRowGroups * (min(row, p.coarseSize.y - 1u) + p.coarseSize.y * w.planes);
  if (!THREE_D) { return lineAt(p, w, starts.x); }
  return mat4x4f(lineAt(p, w, starts.x), lineAt(p, w, starts.y), lineAt(p, w, starts.z), lineAt(p, w, starts.w)) * w.alongZ;
}

fn put(g: u32, value: vec4f) {
  var sum = real4(value);
  if (ADDS) { sum = quickAdd4(unpack4(fine[g]), sum); }
  fine[g] = pack4(sum);
  step = max(step, abs(value));
}

fn work(thread: u32) {
  let p = params;
  let tile = tileOf(p, thread);
  let k = tile.z;
  let lanes = vec4u(0u, 1u, 2u, 3u);
  let column = (4u * tile.x) >> p.halved.x;
  let lastColumn = 4u * p.coarseRowGroups - 1u;
  let w = Window(
    min(column + lanes, vec4u(lastColumn)),
    min(column - 1u, lastColumn),
    mat2x4f(weightsAt(p, 0u, 4u * tile.x + 1u), weightsAt(p, 0u, 4u * tile.x + 3u)),
    min((k >> p.halved.z) + lanes - 1u, vec4u(p.coarseSize.z - 1u)),
    select(vec4f(0.0, 1.0, 0.0, 0.0), weightsAt(p, 2u, k), (k & p.halved.z) == 1u),
  );
  var rows = mat4x4f();
  let end = i32(min(tile.y + p.rows, ((p.size.y - 2u) >> p.halved.y) + 1u));
  for (var row = i32(tile.y) - 3; row < end; row++) {
    rows = mat4x4f(rows[1], rows[2], rows[3], rowAt(p, w, u32(row + 2)));
    if (row < i32(tile.y)) { continue; }
    let j = u32(row) << p.halved.y;
    let g = tile.x + p.rowGroups * (j + p.size.y * k);
    put(g, rows[1]);
    if (p.halved.y == 1u) { put(g + p.rowGroups, rows * weightsAt(p, 1u, j + 1u)); }
  }
  if (ADDS) { raisePeak(STEP, step); }
}
