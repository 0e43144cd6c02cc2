// What the surface and the rods share. The sheet lies in the plane z = 0 with a longer side of 1, and z points up.

struct View {
  worldToClip: mat4x4f,
  eye: vec3f,
  // The drawn depth for a unit of the shape.
  relief: f32,
  points: vec2f,
  spacing: vec2f,
  // The values at the ends of the colour map.
  range: vec2f,
  // 1 to draw the nodal lines.
  nodal: f32,
  // The distance between the lines of the net, which are those of the axes' ticks.
  tick: f32,
}

@group(0) @binding(0) var<uniform> view: View;

// The corners of a quad's two triangles.
fn quadCorner(vertex: u32) -> vec2f {
  return vec2f((vec2u(0x16u, 0x34u) >> vec2u(vertex % 6u)) & vec2u(1u));
}

// A lamp over the viewer's left shoulder, so that every side is lit as it comes round.
fn lit(colour: vec3f, position: vec3f, normal: vec3f) -> vec4f {
  let toEye = normalize(view.eye - position);
  let facing = normalize(faceForward(normal, -toEye, normal));
  let toLamp = normalize(vec3f(0.3 * toEye.xy + 0.7 * vec2f(toEye.y, -toEye.x), 0.9));
  let diffuse = max(dot(facing, toLamp), 0.0);
  let gloss = pow(max(dot(facing, normalize(toLamp + toEye)), 1e-4), 50.0);
  return vec4f(mix(colour * (0.46 + 0.54 * diffuse), vec3f(1.0), 0.2 * gloss), 1.0);
}
