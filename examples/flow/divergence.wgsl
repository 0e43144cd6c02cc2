@group(0) @binding(3) var<storage, read_write> result: array<f32>;

// ∇·u, in 1/s.
fn divergenceAt(cell: vec2i) -> f32 {
  let outflow = facesOf(cell) - vec2f(facesOf(cell - EAST).x, facesOf(cell - NORTH).y);
  return airIn(cell) * (outflow.x + outflow.y) / tunnel.spacing;
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  result[indexOf(vec2i(id.xy))] = divergenceAt(vec2i(id.xy));
}

// The right-hand side of −∇²p = −(ρ/Δt)·∇·u.
@compute @workgroup_size(8, 8)
fn pressureSource(@builtin(global_invocation_id) id: vec3u) {
  result[indexOf(vec2i(id.xy))] = -tunnel.density / tunnel.timeStep * divergenceAt(vec2i(id.xy));
}
