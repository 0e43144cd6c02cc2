// Finishes ‖w‖. It then begins a cycle, or rotates the new column of the Hessenberg matrix into the triangle, which
// gives the residual's norm and, in `direction`, its coordinates in the basis.
// #include "entry.wgsl"
// #include "../../stopping/state.wgsl"
// #include "../../vectors/scalar.wgsl"
// #include "../../vectors/total.wgsl"
struct Params { count: u32, restart: u32, stage: u32, roundoff: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> partials: array<Real>;
@group(0) @binding(2) var<storage, read_write> columns: u32;
@group(0) @binding(3) var<storage, read_write> inverseNorm: Real;
@group(0) @binding(4) var<storage, read_write> triangle: array<Real>;
@group(0) @binding(5) var<storage, read_write> entries: array<Entry>;
@group(0) @binding(6) var<storage, read_write> direction: array<Real>;
@group(0) @binding(7) var<storage, read_write> squares: f32;
@group(0) @binding(8) var<storage, read_write> state: State;

const FIRST_CYCLE = 0u;
const COLUMN = 2u;

fn addColumn(norm: Real) {
  let j = columns;
  let start = j * params.restart;
  var top = triangle[start];
  var size = max(abs(high(top)), high(norm));
  for (var k = 0u; k < j; k++) {
    let entry = entries[k];
    let below = triangle[start + k + 1u];
    size = max(size, abs(high(below)));
    triangle[start + k] = add(mul(entry.cos, top), mul(entry.sin, below));
    top = sub(mul(entry.cos, below), mul(entry.sin, top));
  }
  // Where no more than rounding error is left of w, the basis holds the solution.
  let noise = params.roundoff * size;
  let bottom = choose(Real(), norm, high(norm) > noise);
  let rhs = entries[j].rhs;
  var radius = hypotenuse(top, bottom);
  if (high(radius) <= 4.0 * noise) {
    // The column depends on the earlier ones. If any residual is left, the matrix is singular.
    if (high(rhs) != 0.0) {
      state.halted = BREAKDOWN;
      return;
    }
    radius = real(1.0);
  }
  let reciprocal = inverse(radius);
  let cosine = mul(top, reciprocal);
  let sine = mul(bottom, reciprocal);
  triangle[start + j] = radius;
  entries[j] = Entry(cosine, sine, mul(cosine, rhs), Real());
  entries[j + 1u].rhs = neg(mul(sine, rhs));
  for (var k = 0u; k <= j; k++) { direction[k] = neg(mul(sine, direction[k])); }
  direction[j + 1u] = cosine;
  columns = j + 1u;
  let estimate = high(sine) * high(rhs) * state.normScale;
  squares = estimate * estimate;
}

@compute @workgroup_size(64)
fn main(@builtin(local_invocation_index) lane: u32) {
  let sum = totalOf(lane, 0u, 1u);
  if (lane != 0u || state.halted != 0.0) { return; }
  let norm = root(sum);
  inverseNorm = inverse(norm);
  if (params.stage != COLUMN) {
    // A later cycle begins with the residual's direction, whose length the last one left.
    entries[0].rhs = mul(norm, choose(entries[params.restart].rhs, real(1.0), params.stage == FIRST_CYCLE));
    direction[0] = real(1.0);
    columns = 0u;
  }
  if (!finite(high(sum))) {
    state.halted = DIVERGED;
  } else if (params.stage == COLUMN) {
    addColumn(norm);
  }
}
