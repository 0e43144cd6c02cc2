// The coarsest grid's inverse factor (src/methods/multigrid/inverse-factor.ts), in one workgroup and a row at a time.
// Row p of `rows` has W up to its diagonal and the eliminated links after it. Both are the row as it began, plus a
// share of each earlier row that is linked to p. A dispatch takes the rows from params.first to params.end.
// #include "stored.wgsl"
struct Params { n: u32, first: u32, end: u32, links: u32, noise: vec2f }
@group(0) @binding(0) var<uniform> params: Params;
// For each row the earliest one that can be linked to it. Then for each row, link and direction: the other row, and
// in the upper half-word the point that stores the link.
@group(0) @binding(6) var<storage> pattern: array<u32>;
@group(0) @binding(7) var<storage, read_write> rows: array<f32>;
@group(0) @binding(8) var<storage, read_write> factor: array<f32>;

// Each row's leak, the scales of its leak and of its links, and its pivot's reciprocal or 0: they follow the matrix.
fn summaryOf(row: u32) -> vec4f {
  let at = params.n * params.n + 4u * row;
  return vec4f(rows[at], rows[at + 1u], rows[at + 2u], rows[at + 3u]);
}

fn summarise(row: u32, summary: vec4f) {
  for (var part = 0u; part < 4u; part++) { rows[params.n * params.n + 4u * row + part] = summary[part]; }
}

fn linkAt(link: u32, at: u32) -> f32 {
  if (link >= DIMENSIONS) { return diagonals[(link - DIMENSIONS) * params.n + at]; }
  return vec3f(alongX[WORDS * at], alongY[WORDS * at], alongZ[WORDS * at])[link];
}

fn spread(row: u32) {
  let n = params.n;
  for (var j = 0u; j < n; j++) { rows[row * n + j] = f32(j == row); }
  var scale = 0.0;
  for (var entry = 0u; entry < 2u * params.links; entry++) {
    let word = pattern[n + 2u * params.links * row + entry];
    let other = word & 65535u;
    let link = select(linkAt(entry / 2u, word >> 16u), 0.0, other == row);
    scale += abs(link);
    if (other > row) { rows[row * n + other] += link; }
  }
  summarise(row, vec4f(leak[WORDS * row], abs(leak[WORDS * row]), scale, 0.0));
}

var<workgroup> sums: array<vec4f, 64>;

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
  let n = params.n;
  // The shares come last in `rows`.
  let shares = n * (n + 4u);
  for (var row = lane; row < select(0u, n, params.first == 0u); row += 64u) { spread(row); }
  for (var p = params.first; p < params.end; p++) {
    storageBarrier();
    let earliest = pattern[p];
    // The leak and its scale, and the links and their scale.
    var sum = vec4f();
    for (var q = earliest + lane; q < p; q += 64u) {
      let link = rows[q * n + p];
      let summary = summaryOf(q);
      let share = link * summary.w;
      rows[shares + q] = share;
      let held = vec2f(link, select(0.0, summary.z, link != 0.0));
      sum += vec4f(select(held, vec2f(share, abs(share)) * summary.xy, summary.w > 0.0), 0.0, 0.0);
    }
    storageBarrier();
    for (var j = lane; j < n; j += 64u) {
      var value = rows[p * n + j];
      for (var q = max(earliest, select(j, pattern[j], j > p)); q < p; q++) { value += rows[shares + q] * rows[q * n + j]; }
      rows[p * n + j] = value;
      if (j > p) { sum += vec4f(0.0, 0.0, value, abs(value)); }
    }
    sums[lane] = sum;
    workgroupBarrier();
    if (lane == 0u) {
      for (var other = 1u; other < 64u; other++) { sum += sums[other]; }
      let own = summaryOf(p);
      let scales = vec2f(own.y + sum.y, select(0.0, own.z, sum.w > 0.0));
      let pivot = own.x + sum.x + sum.z;
      summarise(p, vec4f(own.x + sum.x, scales, select(0.0, 1.0 / pivot, pivot > max(1e-36, dot(params.noise, scales)))));
    }
    workgroupBarrier();
  }
  storageBarrier();
  for (var p = params.first; p < params.end; p++) {
    let scale = sqrt(summaryOf(p).w);
    for (var j = lane; j <= p; j += 64u) {
      factor[p * n + j] = scale * rows[p * n + j];
      factor[j * n + p] = scale * rows[p * n + j];
    }
  }
}
