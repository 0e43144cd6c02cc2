// Gaussian elimination with partial pivoting, for the pivots from `first` up to `last` and the columns before `end`.
// Rows are exchanged over their whole pitch. A column with no pivot is left as it is.
// #include "panel.wgsl"
struct Params { a: vec4u, items: u32, rows: u32, first: u32, last: u32, end: u32 }
@group(0) @binding(0) var<uniform> params: Params;

fn work(entry: u32, member: u32) {
  let p = params;
  let pitch = p.a.y;
  let corner = at(p.a, entry, 0u, 0u);
  for (var k = p.first; k < p.last; k++) {
    let own = corner + k * pitch;
    let peak = findPeak(corner + k, pitch, k, p.rows, member);
    exchange(own, corner + peak.place * pitch, 1u, pitch, member);
    let pivot = matrices[own + k];
    for (var i = k + 1u + member; i < p.rows && peak.upper > 0.0; i += TEAM) {
      matrices[corner + i * pitch + k] = div(matrices[corner + i * pitch + k], pivot);
    }
    meet();
    for (var i = k + 1u + member / ACROSS; i < p.rows; i += DOWN) {
      let row = corner + i * pitch;
      let factor = matrices[row + k];
      for (var j = k + 1u + member % ACROSS; j < p.end; j += ACROSS) {
        matrices[row + j] = sub(matrices[row + j], mul(factor, matrices[own + j]));
      }
    }
    meet();
  }
}
