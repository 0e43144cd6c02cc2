// X ← T⁻¹·X for a small lower triangle, with a thread for each column of X. T's diagonal is taken times
// params.diagonal, or as 1 if that is 0. An unknown whose pivot is 0 becomes 0.
// #include "../../backend/gpu/each-thread.wgsl"
// #include "view.wgsl"
struct Params { t: vec4u, x: vec4u, threads: u32, size: u32, columns: u32, diagonal: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> matrices: array<Real>;

fn work(thread: u32) {
  let p = params;
  let entry = thread / p.columns;
  let column = at(p.x, entry, 0u, thread % p.columns);
  for (var i = 0u; i < p.size; i++) {
    let row = at(p.t, entry, i, 0u);
    var rest = matrices[column + i * p.x.y];
    for (var k = 0u; k < i; k++) { rest = sub(rest, mul(matrices[row + k * p.t.z], matrices[column + k * p.x.y])); }
    if (p.diagonal != 0.0) {
      let pivot = scale(matrices[row + i * p.t.z], p.diagonal);
      if (high(pivot) == 0.0) { rest = Real(); } else { rest = div(rest, pivot); }
    }
    matrices[column + i * p.x.y] = rest;
  }
}
