// The unit of time: one vec4f pass v = u + 2f.
@group(0) @binding(0) var<storage> u: array<vec4f>;
@group(0) @binding(1) var<storage> f: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> v: array<vec4f>;

@compute @workgroup_size(256)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) count: vec3u) {
  let i = id.x + 256u * count.x * id.y;
  if (i < arrayLength(&v)) { v[i] = u[i] + 2.0 * f[i]; }
}
