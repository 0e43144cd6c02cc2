// Fields that are only for show.

@group(0) @binding(3) var<storage, read_write> result: array<f32>;

@compute @workgroup_size(8, 8)
fn speed(@builtin(global_invocation_id) id: vec3u) {
  let index = indexOf(vec2i(id.xy));
  result[index] = airIn(vec2i(id.xy)) * length(velocityAt(vec2f(id.xy) + 0.5));
}

@compute @workgroup_size(8, 8)
fn vorticity(@builtin(global_invocation_id) id: vec3u) {
  let index = indexOf(vec2i(id.xy));
  let centre = vec2f(id.xy) + 0.5;
  let toFace = vec2f(0.5, 0.0);
  let alongX = velocityAt(centre + toFace.xy) - velocityAt(centre - toFace.xy);
  let alongY = velocityAt(centre + toFace.yx) - velocityAt(centre - toFace.yx);
  result[index] = airIn(vec2i(id.xy)) * (alongX.y - alongY.x) / tunnel.spacing;
}
