// Carries the velocity along itself. The result is no longer free of divergence.
// A face in or beside a body moves with it. That is how a body pushes the air, and what a cell starts from once uncovered.

// In m/s. The whole wind through a gap that a body is closing would otherwise leave a jet of any speed behind.
const FASTEST = 20.0;

@group(0) @binding(3) var<storage, read_write> advected: array<vec2f>;

fn carriedAt(cell: vec2i) -> vec2f {
  return facesOf(cell);
}

fn solidVelocity(filling: u32, position: vec2f) -> vec2f {
  if (filling == AIR || filling == WALL) {
    return vec2f(0.0);
  }
  let body = tunnel.bodies[filling - FIRST_BODY];
  let lever = position * tunnel.spacing - body.centre;
  return body.velocity + body.spin * vec2f(-lever.y, lever.x);
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let corner = vec2f(id.xy);
  let east = interpolate(departure(corner + EAST_FACE) - EAST_FACE).x;
  let north = interpolate(departure(corner + NORTH_FACE) - NORTH_FACE).y;
  let air = clamp(vec2f(east, north), vec2f(-FASTEST), vec2f(FASTEST));
  let faces = closedFaces(vec2i(id.xy));
  let solid = vec2f(solidVelocity(faces.x, corner + EAST_FACE).x, solidVelocity(faces.y, corner + NORTH_FACE).y);
  advected[indexOf(vec2i(id.xy))] = select(solid, air, faces == vec2u(AIR));
}
