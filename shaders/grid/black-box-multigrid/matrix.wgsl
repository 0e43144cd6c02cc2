// What the marching passes share. FRESH takes e as 0.
// #include "entries.wgsl"
// #include "march.wgsl"
struct Params {
  size: vec3u,
  pitch: u32,
  // With 1, a point has the colour (i + j + k) % 2. With 0, every point has the colour 0.
  checker: u32,
  colour: u32,
  omega: f32,
  columns: u32,
  bands: u32,
  rows: u32,
  threads: u32,
}
@group(0) @binding(3) var<storage> alongZ: array<f32>;
@group(0) @binding(7) var<storage> e: array<f32>;

fn eAt(at: vec4u) -> vec4f { return vec4f(e[at.x], e[at.y], e[at.z], e[at.w]); }
fn linksZ(at: vec4u) -> vec4f { return vec4f(alongZ[at.x], alongZ[at.y], alongZ[at.z], alongZ[at.w]); }
