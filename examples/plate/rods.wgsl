// Supports, axes and arrows. Each is a rod: a tapered prism with a cap at either end.

struct Rod {
  // Position and radius.
  @location(0) start: vec4f,
  @location(1) end: vec4f,
  @location(2) sides: f32,
  @location(3) colour: vec3f,
}

struct Vertex {
  @builtin(position) clip: vec4f,
  @location(0) position: vec3f,
  @location(1) colour: vec3f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, rod: Rod) -> Vertex {
  // Three quads a side run through four rings: the centre and rim of the start, then the rim and centre of the end.
  let corner = quadCorner(index);
  let ring = f32(index / 6u % 3u) + corner.y;
  let side = min(f32(index / 18u) + corner.x, rod.sides);
  let centre = select(rod.start, rod.end, ring >= 2.0);

  let axis = normalize(rod.end.xyz - rod.start.xyz);
  let up = select(vec3f(0.0, 0.0, 1.0), vec3f(1.0, 0.0, 0.0), abs(axis.z) > 0.5);
  // A flat side faces down, so three sides make a knife edge and four a bar.
  let angle = radians(360.0) * (side + 0.5) / rod.sides;
  let radius = select(0.0, centre.w, ring == 1.0 || ring == 2.0);
  let position = centre.xyz + radius * (sin(angle) * cross(axis, up) - cos(angle) * up);
  return Vertex(view.worldToClip * vec4f(position, 1.0), position, rod.colour);
}

@fragment
fn fragment(in: Vertex) -> @location(0) vec4f {
  return lit(in.colour, in.position, normalize(cross(dpdx(in.position), dpdy(in.position))));
}
