// r = b − A·x, as WORDS (0 to 2) f32 words a value. Each thread tallies its share of the squared norm, and max|x|.
// #include "march.wgsl"
// #include "../../vectors/squares.wgsl"
// sideScale: for each axis, 1 / (the width of a control volume on its sides).
struct Params { size: vec3u, rows: u32, sideScale: vec3f, threads: u32 }
@group(0) @binding(6) var<storage> b: array<Packed4>;
@group(0) @binding(7) var<storage, read_write> r: array<vec4f>;
@group(0) @binding(8) var<storage, read_write> tallies: array<vec2f>;

var<private> normScale: f32;
var<private> sum: vec4f;
var<private> peak: vec4f;

fn visit(p: Params, group: Group) {
  let residual = sub4(unpack4(b[group.index]), group.applied);
  let upper = high4(residual);
  if (WORDS == 1) { r[group.index] = upper; }
  if (WORDS == 2) {
    let lower = high4(sub4(residual, real4(upper)));
    r[2u * group.index] = vec4f(upper.x, lower.x, upper.y, lower.y);
    r[2u * group.index + 1u] = vec4f(upper.z, lower.z, upper.w, lower.w);
  }
  let last = p.size - 1u;
  let byLane = select(vec4f(1.0), vec4f(p.sideScale.x), (group.i == vec4u()) | (group.i == vec4u(last.x)));
  let byRow = select(vec2f(1.0), p.sideScale.yz, (group.jk == vec2u()) | (group.jk == last.yz));
  sum += squares(upper * byLane * (byRow.x * byRow.y), normScale);
  peak = max(peak, abs(high4(group.centre)));
}

fn work(thread: u32) {
  normScale = control.normScale;
  march(thread);
  tallies[thread] = vec2f((sum.x + sum.y) + (sum.z + sum.w), largest(peak));
}
