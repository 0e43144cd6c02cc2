// fine = P·coarse by cubic interpolation, for full multigrid. With ADDS it is added in Real.
// That is no step which measures an error: the V-cycle that follows makes one.
// #include "transfer.wgsl"
@group(0) @binding(1) var<storage> coarse: array<f32>;
@group(0) @binding(2) var<storage, read_write> fine: array<Packed4>;

struct Axis { size: u32, evenlySpaced: u32, edge: f32 }

fn axisOf(p: Params, n: u32) -> Axis { return Axis(p.size[n], p.evenlySpaced[n], p.edgeWeight[n]); }

// The weights of the four coarse points round an odd index: the mean of two, less an eighth of their curvature.
fn weightsAt(axis: Axis, index: u32) -> vec4f {
  let before = index > 1u && index < axis.evenlySpaced;
  let after = index + 2u < axis.evenlySpaced;
  let part = select(0.125, 0.0625, before == after);
  let a = select(0.0, part, before);
  let b = select(0.0, part, after);
  return shareAt(vec4u(index), axis.size, axis.edge).x * vec4f(-a, 0.5 + a + a - b, 0.5 + b + b - a, -b);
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
  // A fine plane that lies on a coarse one needs no others.
  var sum = w.alongZ.y * lineAt(p, w, starts.y);
  if (w.alongZ.z != 0.0) {
    sum += mat3x4f(lineAt(p, w, starts.x), lineAt(p, w, starts.z), lineAt(p, w, starts.w)) * w.alongZ.xzw;
  }
  return sum;
}

fn put(adds: bool, g: u32, value: vec4f) {
  var sum = real4(value);
  if (adds) { sum = quickAdd4(unpack4(fine[g]), sum); }
  fine[g] = pack4(sum);
}

fn interpolateTile(p: Params, thread: u32, adds: bool) {
  let tile = tileOf(p, thread);
  let k = tile.z;
  let lanes = vec4u(0u, 1u, 2u, 3u);
  let column = (4u * tile.x) >> p.halved.x;
  let lastColumn = 4u * p.coarseRowGroups - 1u;
  let w = Window(
    min(column + lanes, vec4u(lastColumn)),
    min(column - 1u, lastColumn),
    mat2x4f(weightsAt(axisOf(p, 0u), 4u * tile.x + 1u), weightsAt(axisOf(p, 0u), 4u * tile.x + 3u)),
    min((k >> p.halved.z) + lanes - 1u, vec4u(p.coarseSize.z - 1u)),
    select(vec4f(0.0, 1.0, 0.0, 0.0), weightsAt(axisOf(p, 2u), k), (k & p.halved.z) == 1u),
  );
  let y = axisOf(p, 1u);
  var rows = mat4x4f(vec4f(), rowAt(p, w, tile.y - 1u), rowAt(p, w, tile.y), rowAt(p, w, tile.y + 1u));
  let end = min(tile.y + p.rows, ((p.size.y - 2u) >> p.halved.y) + 1u);
  for (var row = tile.y; row < end; row++) {
    rows = mat4x4f(rows[1], rows[2], rows[3], rowAt(p, w, row + 2u));
    let j = row << p.halved.y;
    let g = tile.x + p.rowGroups * (j + p.size.y * k);
    // Where y is not halved there is no row between: index 0 has no weights, and the second store stands.
    put(adds, g + p.halved.y * p.rowGroups, rows * weightsAt(y, p.halved.y * (j + 1u)));
    put(adds, g, rows[1]);
  }
}

// The choice is made outside the loop, because a software adapter runs both sides of a branch.
fn work(thread: u32) {
  if (ADDS && !atZero(params)) { interpolateTile(params, thread, true); } else { interpolateTile(params, thread, false); }
}
