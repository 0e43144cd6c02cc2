// Workgroup k finishes hₖ = vₖ·w: −hₖ is the weight that takes vₖ out of w, and hₖ goes to the new column.
// #include "../../vectors/total.wgsl"
struct Params { count: u32, restart: u32, again: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> columns: u32;
@group(0) @binding(2) var<storage> partials: array<Real>;
@group(0) @binding(3) var<storage, read_write> weights: array<Real>;
@group(0) @binding(4) var<storage, read_write> triangle: array<Real>;

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  let k = id.x;
  if (halted() || k > columns) { return; }
  let sum = totalOf(lane, k, params.restart);
  if (lane != 0u) { return; }
  let at = columns * params.restart + k;
  weights[k] = neg(sum);
  triangle[at] = add(choose(Real(), triangle[at], params.again != 0u), sum);
}
