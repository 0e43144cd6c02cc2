// The bent surface, as two triangles for each cell of the grid.

@group(0) @binding(1) var<storage> shape: array<f32>;
@group(0) @binding(2) var<storage> colours: array<f32>;
@group(0) @binding(3) var<storage> cutout: array<f32>;
@group(0) @binding(4) var colourMap: texture_2d<f32>;

struct Vertex {
  @builtin(position) clip: vec4f,
  @location(0) position: vec3f,
  @location(1) normal: vec3f,
  // The place on the colour map.
  @location(2) t: f32,
}

fn indexOf(point: vec2f) -> u32 {
  return u32(point.x) + u32(view.points.x) * u32(point.y);
}

fn positionOf(point: vec2f) -> vec3f {
  return vec3f(point * view.spacing, -view.relief * shape[indexOf(point)]);
}

// A neighbour's position, or the point's own where the plate ends.
fn beside(point: vec2f, offset: vec2f) -> vec3f {
  let next = clamp(point + offset, vec2f(0.0), view.points - 1.0);
  return positionOf(select(next, point, cutout[indexOf(next)] > 0.0));
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Vertex {
  let nx = u32(view.points.x);
  let cell = vec2f(vec2u(index / 6u % (nx - 1u), index / 6u / (nx - 1u)));
  let at = indexOf(cell);
  // A cell of a hole shrinks to nothing.
  if (cutout[at] + cutout[at + 1u] + cutout[at + nx] + cutout[at + nx + 1u] > 0.0) { return Vertex(); }
  let point = cell + quadCorner(index);
  let position = positionOf(point);
  let alongX = beside(point, vec2f(1.0, 0.0)) - beside(point, vec2f(-1.0, 0.0));
  let alongY = beside(point, vec2f(0.0, 1.0)) - beside(point, vec2f(0.0, -1.0));
  let extent = view.range.y - view.range.x;
  let t = select(0.5, (colours[indexOf(point)] - view.range.x) / extent, extent > 0.0);
  return Vertex(view.worldToClip * vec4f(position, 1.0), position, normalize(cross(alongX, alongY)), t);
}

fn perPixel(level: f32) -> f32 {
  return max(length(vec2f(dpdx(level), dpdy(level))), 1e-9);
}

// 1 on a line a pixel wide wherever `level` is a whole number, fading where the lines would crowd or spread.
fn isoline(level: f32) -> f32 {
  let rate = perPixel(level);
  return saturate(1.0 - abs(level - round(level)) / rate) * saturate(1.5 - 3.0 * rate) * saturate(400.0 * rate);
}

@fragment
fn fragment(in: Vertex) -> @location(0) vec4f {
  let net = max(isoline(in.position.x / view.tick), isoline(in.position.y / view.tick));
  let colour = mix(colourAt(colourMap, in.t), vec3f(0.7), 0.3 * net) * (1.0 - 0.3 * isoline(12.0 * in.t + 0.5));
  // Chladni's sand gathers where the plate stands still, which is the middle of the colour map.
  let sand = view.nodal * saturate(2.5 - abs(in.t - 0.5) / perPixel(in.t));
  return lit(mix(colour, vec3f(0.12, 0.09, 0.04), sand), in.position, in.normal);
}
