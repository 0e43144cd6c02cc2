// The bent surface, straight from the solver's buffer: an instance is one row of quads, drawn as a strip.

@group(0) @binding(3) var<storage> quantity: array<f32>;
@group(0) @binding(4) var<storage> quantityRange: vec4f;
@group(0) @binding(5) var colourMap: texture_2d<f32>;

struct Vertex {
  @builtin(position) clip: vec4f,
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
}

fn pointAt(place: vec2f) -> vec3f {
  return vec3f(saturate(place), heightAt(place));
}

@vertex
fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) row: u32) -> Vertex {
  let place = vec2f(vec2u(index / 2u, row + index % 2u)) / view.quads;
  let apart = vec2f(1.0 / view.quads, 0.0);
  let position = pointAt(place);
  let alongX = pointAt(place + apart.xy) - pointAt(place - apart.xy);
  let alongY = pointAt(place + apart.yx) - pointAt(place - apart.yx);
  return Vertex(view.worldToClip * vec4f(position, 1.0), position, normalize(cross(alongX, alongY)));
}

// 1 on a line a pixel wide wherever `level` is a whole number, fading where the lines would crowd or spread.
fn isoline(level: f32) -> f32 {
  let perPixel = max(length(vec2f(dpdx(level), dpdy(level))), 1e-6);
  let pixelsAway = abs(level - round(level)) / perPixel;
  return saturate(1.0 - pixelsAway) * saturate(1.5 - 3.0 * perPixel) * saturate(400.0 * perPixel);
}

@fragment
fn fragment(in: Vertex) -> @location(0) vec4f {
  let corners = cornersAround(in.position.xy);
  let i = corners.index;
  let value = dot(corners.weight, vec4f(quantity[i.x], quantity[i.y], quantity[i.z], quantity[i.w]));
  let largest = max(-quantityRange.x, quantityRange.y);
  let range = select(quantityRange.xy, vec2f(-largest, largest), view.symmetric > 0.0);
  let t = select(0.5 * view.symmetric, (value - range.x) / (range.y - range.x), range.y > range.x);

  let mesh = max(isoline(20.0 * in.position.x), isoline(20.0 * in.position.y));
  let colour = mix(colourAt(colourMap, t), vec3f(0.75), 0.2 * mesh) * (1.0 - 0.35 * isoline(12.0 * t + 0.5));
  return lit(colour, in.position, in.normal);
}
