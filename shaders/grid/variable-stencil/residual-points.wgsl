// residual.wgsl in the light shape.
// #include "points.wgsl"
struct Params { size: vec3u, rows: u32, sideScale: vec3f, threads: u32 }
@group(0) @binding(6) var<storage> b: array<Real>;
@group(0) @binding(7) var<storage, read_write> r: array<f32>;
@group(0) @binding(8) var<storage, read_write> tallies: array<vec2f>;

var<private> tally: vec2f;

fn visit(p: Params, at: u32, point: vec3u, centre: Real, applied: Real) {
  let residual = sub(b[at], applied);
  let upper = high(residual);
  if (WORDS > 0) { r[WORDS * at] = upper; }
  if (WORDS == 2) { r[2u * at + 1u] = high(sub(residual, real(upper))); }
  let scales = select(vec3f(1.0), p.sideScale, (point == vec3u()) | (point + 1u == p.size));
  let scaled = upper * (scales.x * scales.y * scales.z) * control.normScale;
  tally = vec2f(tally.x + scaled * scaled, max(tally.y, abs(high(centre))));
}

fn work(thread: u32) {
  march(thread);
  tallies[thread] = tally;
}
