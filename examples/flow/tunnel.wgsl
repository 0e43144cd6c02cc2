// The staggered grid that every pass shares. A cell holds the velocity through its east and north faces, in m/s.
// Positions are counted in cells. Wind enters on the left and leaves on the right; floor and ceiling are walls.

// All that lies within `radius` of the segment centre ± arm, in metres. An absent body has the radius 0.
struct Body {
  centre: vec2f,
  arm: vec2f,
  radius: f32,
  // Anticlockwise, in radians a second.
  spin: f32,
  velocity: vec2f,
}

// What fills a cell. To the solver, all but 0 is solid.
const AIR = 0u;
const FIRST_BODY = 1u;
const BODIES = 2u;
const WALL = FIRST_BODY + BODIES;

struct Tunnel {
  cells: vec2f,
  spacing: f32,
  timeStep: f32,
  wind: f32,
  density: f32,
  // Smoke has this many points along a cell's side.
  smokeDetail: f32,
  @align(16) bodies: array<Body, BODIES>,
}

@group(0) @binding(0) var<uniform> tunnel: Tunnel;
@group(0) @binding(1) var<storage> closed: array<u32>;
@group(0) @binding(2) var<storage> velocity: array<vec2f>;

const EAST = vec2i(1, 0);
const NORTH = vec2i(0, 1);

// The index of the nearest point that a grid of this size has.
fn nearest(point: vec2i, size: vec2f) -> i32 {
  let inside = clamp(point, vec2i(0), vec2i(size) - 1);
  return inside.x + i32(size.x) * inside.y;
}

fn indexOf(cell: vec2i) -> i32 {
  return nearest(cell, tunnel.cells);
}

fn airIn(cell: vec2i) -> f32 {
  return f32(closed[indexOf(cell)] == AIR);
}

// What closes a cell's east and north faces, or AIR. A wall wins over a body.
fn closedFaces(cell: vec2i) -> vec2u {
  let above = select(closed[indexOf(cell + NORTH)], WALL, cell.y + 1 == i32(tunnel.cells.y));
  return max(vec2u(closed[indexOf(cell)]), vec2u(closed[indexOf(cell + EAST)], above));
}

fn facesOf(cell: vec2i) -> vec2f {
  return select(velocity[indexOf(cell)], vec2f(tunnel.wind, 0.0), cell.x < 0) * vec2f(1.0, f32(cell.y >= 0));
}

fn blendFaces(position: vec2f) -> vec2f {
  let cell = vec2i(floor(position));
  let t = fract(position);
  let below = mix(facesOf(cell), facesOf(cell + EAST), t.x);
  return mix(below, mix(facesOf(cell + NORTH), facesOf(cell + EAST + NORTH), t.x), t.y);
}

const EAST_FACE = vec2f(1.0, 0.5);
const NORTH_FACE = vec2f(0.5, 1.0);

fn velocityAt(position: vec2f) -> vec2f {
  return vec2f(blendFaces(position - EAST_FACE).x, blendFaces(position - NORTH_FACE).y);
}
