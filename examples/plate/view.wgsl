// What the surface and the rods share. The plate is the unit square of the plane z = 0, and z points up.

struct View {
  worldToClip: mat4x4f,
  eye: vec3f,
  points: f32,
  // Quads along a side of the mesh, which may be coarser than the grid.
  quads: f32,
  // 1 where the colour map has zero in its middle.
  symmetric: f32,
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<storage> deflection: array<f32>;
@group(0) @binding(2) var<storage> deflectionRange: vec4f;

// A real deflection is too small to see. The drawn depth grows with it towards DEEPEST, and is halfway at HALFWAY metres.
const DEEPEST = 0.26;
const HALFWAY = 0.0005;

// The four grid points around a place on the plate, and their bilinear weights.
struct Corners { index: vec4u, weight: vec4f }

fn cornersAround(place: vec2f) -> Corners {
  let position = saturate(place) * (view.points - 1.0);
  let cell = min(floor(position), vec2f(view.points - 2.0));
  let t = position - cell;
  let n = u32(view.points);
  return Corners(
    u32(cell.x) + n * u32(cell.y) + vec4u(0u, 1u, n, n + 1u),
    vec4f(1.0 - t.x, t.x, 1.0 - t.x, t.x) * vec4f(1.0 - t.yy, t.yy),
  );
}

fn heightAt(place: vec2f) -> f32 {
  let corners = cornersAround(place);
  let i = corners.index;
  let w = dot(corners.weight, vec4f(deflection[i.x], deflection[i.y], deflection[i.z], deflection[i.w]));
  return -w * DEEPEST / (max(-deflectionRange.x, deflectionRange.y) + HALFWAY);
}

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
