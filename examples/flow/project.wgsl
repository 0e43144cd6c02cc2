// u − (Δt/ρ)·∇p, which is as free of divergence as the pressure is accurate.

@group(0) @binding(3) var<storage> pressure: array<f32>;
@group(0) @binding(4) var<storage, read_write> projected: array<vec2f>;

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let cell = vec2i(id.xy);
  let here = pressure[indexOf(cell)];
  // p = 0 on the outlet's face, so the ghost value beyond it is −p, as in the solver.
  let east = select(pressure[indexOf(cell + EAST)], -here, cell.x + 1 == i32(tunnel.cells.x));
  let gradient = (vec2f(east, pressure[indexOf(cell + NORTH)]) - here) / tunnel.spacing;
  let open = vec2f(closedFaces(cell) == vec2u(AIR));
  projected[indexOf(cell)] = velocity[indexOf(cell)] - tunnel.timeStep / tunnel.density * gradient * open;
}
