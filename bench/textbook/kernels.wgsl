// The baseline: a thread a point and a dispatch a step, on the unit square with n × n points, n = 2ᵏ + 1.
struct Level { n: u32, hSquared: f32, omega: f32 }
@group(0) @binding(0) var<uniform> level: Level;
@group(0) @binding(1) var<storage, read_write> u: array<f32>;
@group(0) @binding(2) var<storage> f: array<f32>;
@group(0) @binding(3) var<storage, read_write> r: array<f32>;
@group(0) @binding(4) var<storage, read_write> coarseU: array<f32>;
@group(0) @binding(5) var<storage, read_write> coarseF: array<f32>;

fn interior(id: vec3u, n: u32) -> bool { return all(id.xy - 1u < vec2u(n - 2u)); }

fn defect(at: u32, n: u32) -> f32 {
  let c = u[at];
  return level.hSquared * f[at] - (((c - u[at - 1u]) + (c - u[at + 1u])) + ((c - u[at - n]) + (c - u[at + n])));
}

// Dispatched over the points of one colour only.
fn relax(id: vec3u, colour: u32) {
  let n = level.n;
  let i = 2u * id.x + ((id.y + colour) & 1u);
  if (interior(vec3u(i, id.yz), n)) { u[i + n * id.y] += 0.25 * level.omega * defect(i + n * id.y, n); }
}

@compute @workgroup_size(16, 16)
fn red(@builtin(global_invocation_id) id: vec3u) { relax(id, 0u); }

@compute @workgroup_size(16, 16)
fn black(@builtin(global_invocation_id) id: vec3u) { relax(id, 1u); }

@compute @workgroup_size(16, 16)
fn residual(@builtin(global_invocation_id) id: vec3u) {
  let n = level.n;
  if (interior(id, n)) { r[id.x + n * id.y] = defect(id.x + n * id.y, n) / level.hSquared; }
}

@compute @workgroup_size(16, 16)
fn restriction(@builtin(global_invocation_id) id: vec3u) {
  let n = level.n;
  let m = n / 2u + 1u;
  if (!interior(id, m)) { return; }
  let at = 2u * (id.x + n * id.y);
  let sides = r[at - 1u] + r[at + 1u] + r[at - n] + r[at + n];
  let corners = r[at - n - 1u] + r[at - n + 1u] + r[at + n - 1u] + r[at + n + 1u];
  coarseF[id.x + m * id.y] = (4.0 * r[at] + 2.0 * sides + corners) / 16.0;
  coarseU[id.x + m * id.y] = 0.0;
}

@compute @workgroup_size(16, 16)
fn prolongation(@builtin(global_invocation_id) id: vec3u) {
  let n = level.n;
  let m = n / 2u + 1u;
  if (!interior(id, n)) { return; }
  let low = id.xy / 2u;
  let high = (id.xy + 1u) / 2u;
  u[id.x + n * id.y] += 0.25
    * (coarseU[low.x + m * low.y] + coarseU[high.x + m * low.y] + coarseU[low.x + m * high.y] + coarseU[high.x + m * high.y]);
}
