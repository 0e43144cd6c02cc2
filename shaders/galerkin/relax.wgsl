// One pass over a GridMatrix (src/grid/galerkin/grid-matrix.ts), whose values are WORDS floats apart:
//   RESIDUAL   next = r − A·e
//   IN_PLACE   e += ω·D⁻¹(r − A·e), at the points of one colour in a box
//   FRESH      next = ω·D⁻¹r at those points, and 0 at the others
//   otherwise  next = e + ω·D⁻¹(r − A·e)
// #include "march.wgsl"
struct Params {
  size: vec3u,
  pitch: u32,
  first: vec3u,
  // With 1, a point has the colour (i + j + k) % 2. With 0, every point has the colour 0.
  checker: u32,
  end: vec3u,
  colour: u32,
  omega: f32,
  columns: u32,
  bands: u32,
  rows: u32,
  threads: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> alongX: array<f32>;
@group(0) @binding(2) var<storage> alongY: array<f32>;
@group(0) @binding(3) var<storage> alongZ: array<f32>;
@group(0) @binding(4) var<storage> diagonals: array<f32>;
@group(0) @binding(5) var<storage> leak: array<f32>;
@group(0) @binding(6) var<storage> r: array<f32>;
@group(0) @binding(7) var<storage, read_write> e: array<f32>;
@group(0) @binding(8) var<storage, read_write> next: array<f32>;

// What a link adds, forwards and backwards, to A·e, to the diagonal, and to the sum of the other entries' magnitudes.
fn link(forward: f32, backward: f32, ends: vec2u, centre: f32) -> vec3f {
  var flux = 0.0;
  if (!FRESH) { flux = forward * (centre - e[ends.x]) + backward * (centre - e[ends.y]); }
  return vec3f(flux, forward + backward, abs(forward) + abs(backward));
}

fn diagonal(list: u32, at: u32, moves: vec2u, centre: f32) -> vec3f {
  let ends = at + moves;
  return link(diagonals[list + at], diagonals[list + ends.y], ends, centre);
}

fn rowSums(at: u32, x: vec2u, y: vec2u, z: vec2u, n: u32, centre: f32) -> vec3f {
  let own = WORDS * at;
  var sums = leak[own] * vec3f(centre, 1.0, 0.0) + link(alongX[own], alongX[own + WORDS * x.y], at + x, centre);
  if (DIMENSIONS > 1) { sums += link(alongY[own], alongY[own + WORDS * y.y], at + y, centre); }
  if (DIMENSIONS > 2) { sums += link(alongZ[own], alongZ[own + WORDS * z.y], at + z, centre); }
  if (DIAGONALS) { sums += diagonal(0u, at, y + x.yx, centre) + diagonal(n, at, y + x, centre); }
  if (DIAGONALS && DIMENSIONS > 2) {
    sums += diagonal(2u * n, at, z + y.yx + x.yx, centre) + diagonal(3u * n, at, z + y.yx, centre);
    sums += diagonal(4u * n, at, z + y.yx + x, centre) + diagonal(5u * n, at, z + x.yx, centre);
    sums += diagonal(6u * n, at, z + x, centre) + diagonal(7u * n, at, z + y + x.yx, centre);
    sums += diagonal(8u * n, at, z + y, centre) + diagonal(9u * n, at, z + y + x, centre);
  }
  return sums;
}

fn work(thread: u32) {
  let p = params;
  let start = p.first + startOf(thread, p) * vec3u(1u + u32(IN_PLACE), 1u, 1u);
  let plane = p.pitch * p.size.y;
  let z = movesFrom(start.z, p.size.z, plane);
  let lastRow = min(start.y + p.rows, select(p.size.y, p.end.y, IN_PLACE));
  for (var j = start.y; j < lastRow; j++) {
    let otherColour = (start.x + j + start.z + p.colour) & p.checker;
    let i = start.x + otherColour * u32(IN_PLACE);
    let at = i + p.pitch * j + plane * start.z;
    var centre = 0.0;
    if (!FRESH) { centre = e[at]; }
    let sums = rowSums(at, movesFrom(i, p.size.x, 1u), movesFrom(j, p.size.y, p.pitch), z, plane * p.size.z, centre);
    let residual = r[at] - sums.x;
    // Negative conductances raise the divisor, which keeps the eigenvalues of D⁻¹A within 2.
    var divisor = sums.y;
    if (DIAGONALS) { divisor = max(divisor, 0.5 * (divisor + sums.z)); }
    let relaxed = select(0.0, centre + p.omega * residual / select(1.0, divisor, divisor > 0.0), divisor > 0.0);
    if (RESIDUAL) {
      next[at] = residual;
    } else if (FRESH) {
      next[at] = select(0.0, relaxed, otherColour == 0u && all(vec3u(i, j, start.z) < p.end));
    } else if (!IN_PLACE) {
      next[at] = relaxed;
    } else if (i < p.end.x) {
      e[at] = relaxed;
    }
  }
}
