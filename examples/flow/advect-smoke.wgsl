// Carries the smoke, which enters in streaks, on a grid finer than the velocity's.

@group(0) @binding(3) var<storage> smoke: array<f32>;
@group(0) @binding(4) var<storage, read_write> advected: array<f32>;

fn carriedAt(point: vec2i) -> vec2f {
  return vec2f(smoke[nearest(point, tunnel.cells * tunnel.smokeDetail)]);
}

// Fifteen streaks, the densest in the middle.
fn streaks(height: f32) -> f32 {
  let envelope = 1.0 - 1.5 * abs(height - 0.5);
  return envelope * smoothstep(0.1, 0.9, 0.5 - 0.5 * cos(radians(360.0) * 15.0 * height));
}

fn closedAt(point: vec2i) -> f32 {
  return 1.0 - airIn(point / i32(tunnel.smokeDetail));
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let point = vec2i(id.xy);
  let source = departure((vec2f(point) + 0.5) / tunnel.smokeDetail);
  let carried = interpolate(source * tunnel.smokeDetail - 0.5).x;
  let inAir = select(carried, streaks(source.y / tunnel.cells.y), source.x < 1.0);
  // Smoke fades out just inside a wall, which hides the steps of its cells.
  let around = carriedAt(point - EAST) + carriedAt(point + EAST) + carriedAt(point - NORTH) + carriedAt(point + NORTH);
  advected[nearest(point, tunnel.cells * tunnel.smokeDetail)] = mix(inAir, 0.23 * around.x, closedAt(point));
}

// The smoke at the start: streaks all along the tunnel.
@compute @workgroup_size(8, 8)
fn fill(@builtin(global_invocation_id) id: vec3u) {
  let point = vec2i(id.xy);
  let size = tunnel.cells * tunnel.smokeDetail;
  advected[nearest(point, size)] = streaks((f32(point.y) + 0.5) / size.y) * (1.0 - closedAt(point));
}
