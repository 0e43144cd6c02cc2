// Fills a canvas with a cell-centred field, straight from its buffer.

struct Params {
  size: vec2f,
  // The values at the ends of the colour map.
  range: vec2f,
  // 1 to colour by log₁₀|value|.
  logarithmic: f32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> field: array<f32>;
@group(0) @binding(2) var colourMap: texture_2d<f32>;

struct Vertex {
  @builtin(position) clip: vec4f,
  @location(0) place: vec2f,
}

// One triangle that covers the canvas.
@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Vertex {
  let place = 2.0 * vec2f(vec2u(index & 1u, index >> 1u));
  return Vertex(vec4f(2.0 * place - 1.0, 0.0, 1.0), place);
}

@fragment
fn fragment(in: Vertex) -> @location(0) vec4f {
  let p = params;
  let position = clamp(in.place * p.size - 0.5, vec2f(0.0), p.size - 1.001);
  let nx = u32(p.size.x);
  let i = u32(position.x) + nx * u32(position.y);
  let values = vec4f(field[i], field[i + 1u], field[i + nx], field[i + nx + 1u]);
  let corners = select(values, abs(values), p.logarithmic > 0.0);
  let t = fract(position);
  let columns = mix(corners.xy, corners.zw, t.y);
  let value = mix(columns.x, columns.y, t.x);
  let level = select(value, log2(max(value, 1e-30)) / log2(10.0), p.logarithmic > 0.0);
  return vec4f(colourAt(colourMap, (level - p.range.x) / (p.range.y - p.range.x)), 1.0);
}
