// Threads lie side by side in p.strips strips along x, and each takes one of a plane's p.bands bands of p.rows rows.
// #include "../../backend/gpu/each-thread.wgsl"

// A thread's strip, first row and plane.
fn tileOf(p: Params, thread: u32) -> vec3u {
  let band = thread / p.strips;
  let plane = band / p.bands;
  return vec3u(thread - band * p.strips, (band - plane * p.bands) * p.rows, plane);
}
