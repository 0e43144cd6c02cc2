// For a point at most one step outside the grid.
fn indexOf(point: vec3i, size: vec3u, pitch: u32) -> u32 {
  let p = vec3u(select(select(point, point + vec3i(size), point < vec3i()), vec3i(), point == vec3i(size)));
  return p.x + pitch * (p.y + size.y * p.z);
}

fn pointOf(index: u32, size: vec3u) -> vec3u { return vec3u(index, index / size.x, index / (size.x * size.y)) % size; }
