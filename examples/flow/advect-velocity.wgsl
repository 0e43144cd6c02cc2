// Carries the velocity along itself. The result is no longer free of divergence.

@group(0) @binding(3) var<storage, read_write> advected: array<vec2f>;

fn carriedAt(cell: vec2i) -> vec2f {
  return facesOf(cell);
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let corner = vec2f(id.xy);
  let east = interpolate(departure(corner + EAST_FACE) - EAST_FACE).x;
  let north = interpolate(departure(corner + NORTH_FACE) - NORTH_FACE).y;
  advected[indexOf(vec2i(id.xy))] = vec2f(east, north) * openFaces(vec2i(id.xy));
}
