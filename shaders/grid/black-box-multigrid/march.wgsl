// A thread takes one column of a band of params.rows rows. Neighbouring threads take neighbouring columns.
// #include "../../backend/gpu/each-thread.wgsl"

// The thread's column, first row and plane.
fn startOf(thread: u32, p: Params) -> vec3u {
  let band = thread / p.columns;
  return vec3u(thread % p.columns, band % p.bands * p.rows, band / p.bands);
}

// What to add to an index for the next point (x) and the previous one (y) along an axis that wraps round.
fn movesFrom(n: u32, size: u32, stride: u32) -> vec2u {
  return stride * select(vec2u(1u, ~0u), vec2u(1u - size, size - 1u), vec2(n + 1u == size, n == 0u));
}
