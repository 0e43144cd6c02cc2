// Draws each field line as a strip of triangles, and an arrowhead on it.
@group(0) @binding(3) var<storage, read> lines: array<Line>;

struct Vertex {
  @builtin(position) position: vec4f,
  @location(0) across: f32, // from −1 to 1 over a line's width
}

// `offset` is in pixels, along the line and across it.
fn beside(line: u32, point: u32, offset: vec2f) -> vec4f {
  let last = max(lines[line].count, 1) - 1;
  let at = min(point, last);
  let chord = lines[line].points[min(at + 1, last)] - lines[line].points[max(at, 1) - 1];
  let along = chord / max(length(chord), 1e-9) * f32(last > 0);
  let position = lines[line].points[at] + view.pixel * (offset.x * along + offset.y * vec2f(-along.y, along.x));
  return vec4f(2 * position - 1, 0, 1);
}

@vertex
fn strip(@builtin(vertex_index) vertex: u32, @builtin(instance_index) line: u32) -> Vertex {
  let across = f32(vertex % 2) * 2 - 1;
  return Vertex(beside(line, vertex / 2, vec2f(0, 1.1 * across)), across);
}

@vertex
fn arrowhead(@builtin(vertex_index) vertex: u32, @builtin(instance_index) line: u32) -> Vertex {
  var corners = array(vec2f(5, 0), vec2f(-3, 3), vec2f(-3, -3));
  let count = lines[line].count;
  return Vertex(beside(line, count / 2, corners[vertex] * f32(count > 12)), 0);
}

@fragment
fn ink(vertex: Vertex) -> @location(0) vec4f {
  return vec4f(0.85 * (1 - smoothstep(0.2, 1, abs(vertex.across))));
}
