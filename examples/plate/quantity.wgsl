// The quantity that colours the surface, from differences of the deflection w.

struct Params {
  // The sign of w's mirror image beyond xMin, xMax, yMin and yMax.
  mirror: vec4f,
  points: f32,
  quantity: f32,
  spacing: f32,
  stiffness: f32,
  poissonRatio: f32,
  thickness: f32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> deflection: array<f32>;
@group(0) @binding(2) var<storage, read_write> quantity: array<f32>;

fn w(i: i32, j: i32) -> f32 {
  let last = i32(params.points) - 1;
  let signs = select(vec4f(1.0), params.mirror, vec4(i < 0, last < i, j < 0, last < j));
  let inside = last - abs(last - abs(vec2i(i, j)));
  return signs.x * signs.y * signs.z * signs.w * deflection[inside.x + (last + 1) * inside.y];
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let p = params;
  if (max(id.x, id.y) >= u32(p.points)) { return; }
  let i = i32(id.x);
  let j = i32(id.y);
  // Second differences over less than 1/256 of the side would show the rounding of f32.
  let d = max(1, i32(p.points) / 256);
  let h = f32(d) * p.spacing;
  let centre = w(i, j);
  let ahead = vec2f(w(i + d, j), w(i, j + d)) - centre;
  let behind = vec2f(w(i - d, j), w(i, j - d)) - centre;
  let area = h * h;
  let curvature = (ahead + behind) / area;
  let twist = ((w(i + d, j + d) - w(i - d, j + d)) - (w(i + d, j - d) - w(i - d, j - d))) / (4.0 * area);
  // (Mxx, Myy, Mxy)
  let m = -p.stiffness * vec3f(curvature + p.poissonRatio * curvature.yx, (1.0 - p.poissonRatio) * twist);

  var value = centre;
  switch (u32(p.quantity)) {
    case 1u: { value = m.x; }
    case 2u: { value = m.y; }
    case 3u: { value = m.z; }
    // Bending stress peaks at the plate's faces, at 6M/t².
    case 4u: { value = 6.0 * sqrt(m.x * m.x + m.y * m.y - m.x * m.y + 3.0 * m.z * m.z) / (p.thickness * p.thickness); }
    // The part of a membrane's stress that carries the load: (T/t)·|∇w|.
    case 5u: { value = p.stiffness / p.thickness * length(ahead - behind) / (2.0 * h); }
    default: {}
  }
  quantity[id.x + u32(p.points) * id.y] = value;
}
