// The pass of relax.wgsl at one point. The kernel defines entry, whose list after the LINKS is the leak, and valueAt.
// #include "indices.wgsl"
fn passAt(point: vec3u, size: vec3u, pitch: u32, rhs: f32, omega: f32, residual: bool) -> f32 {
  let at = indexOf(vec3i(point), size, pitch);
  let centre = valueAt(at, vec3i());
  let loss = entry(LINKS, at);
  let least = select(-3e38f, 0.0, DIAGONALS);
  var flux = loss * centre;
  var diagonal = max(loss, least);
  for (var n = 0u; n < LINKS; n++) {
    let offset = OFFSETS[n];
    let ahead = indexOf(vec3i(point) + offset, size, pitch);
    let behind = indexOf(vec3i(point) - offset, size, pitch);
    let forward = entry(n, at);
    let backward = entry(n, behind);
    flux += forward * (centre - valueAt(ahead, offset)) + backward * (centre - valueAt(behind, -offset));
    diagonal += max(forward, least) + max(backward, least);
  }
  if (residual) { return rhs - flux; }
  return centre + select(0.0, omega / diagonal, diagonal > 1e-37) * (rhs - flux);
}
