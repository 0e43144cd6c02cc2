// A GridMatrix (src/grid/grid-matrix.ts), whose values are WORDS floats apart, four points at a time. Every
// axis wraps round.
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> alongX: array<f32>;
@group(0) @binding(2) var<storage> alongY: array<f32>;
@group(0) @binding(4) var<storage> diagonals: array<f32>;
@group(0) @binding(5) var<storage> leak: array<f32>;
@group(0) @binding(6) var<storage> r: array<f32>;
@group(0) @binding(8) var<storage, read_write> next: array<f32>;

fn rAt(at: vec4u) -> vec4f { return vec4f(r[at.x], r[at.y], r[at.z], r[at.w]); }
fn leakAt(at: vec4u) -> vec4f { return vec4f(leak[at.x], leak[at.y], leak[at.z], leak[at.w]); }
fn linksX(at: vec4u) -> vec4f { return vec4f(alongX[at.x], alongX[at.y], alongX[at.z], alongX[at.w]); }
fn linksY(at: vec4u) -> vec4f { return vec4f(alongY[at.x], alongY[at.y], alongY[at.z], alongY[at.w]); }
fn diagonalsAt(at: vec4u) -> vec4f { return vec4f(diagonals[at.x], diagonals[at.y], diagonals[at.z], diagonals[at.w]); }

// An entry's share of the smoother's diagonal D. Leaving out the negative ones keeps the eigenvalues of D⁻¹A within 2.
fn counted(entry: vec4f) -> vec4f {
  if (DIAGONALS) { return max(entry, vec4f()); }
  return entry;
}

// ω·D⁻¹, and 0 where there is no unknown.
fn weightOf(omega: f32, diagonal: vec4f) -> vec4f { return select(vec4f(), omega / diagonal, diagonal > vec4f(1e-37)); }

// All ones where `parity` is even, or everywhere if there is no checker.
fn turnOf(parity: vec4u, checker: u32) -> vec4u { return (parity & vec4u(checker)) - 1u; }

// e + weight·residual at the points whose turn it is.
fn relaxed(centre: vec4f, weight: vec4f, residual: vec4f, turn: vec4u) -> vec4f {
  // Diagonal links join points of one colour, so their grids have none.
  if (DIAGONALS) { return centre + weight * residual; }
  return centre + bitcast<vec4f>(bitcast<vec4u>(weight) & turn) * residual;
}
