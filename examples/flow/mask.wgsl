// Writes the solver's `solid` mask: `paint` adds strokes to the walls, and `cover` lays the walls over the bodies.

struct Stroke {
  start: vec2f,
  end: vec2f,
  radius: f32,
  erases: f32,
}

struct Strokes {
  count: f32,
  list: array<Stroke>,
}

@group(0) @binding(3) var<storage, read_write> mask: array<u32>;
@group(0) @binding(4) var<storage, read_write> walls: array<u32>;
@group(0) @binding(5) var<storage> strokes: Strokes;

// Whether a cell's centre is within `radius` of a segment. All three are in metres.
fn covers(start: vec2f, end: vec2f, radius: f32, cell: vec2u) -> bool {
  let offset = (vec2f(cell) + 0.5) * tunnel.spacing - start;
  let segment = end - start;
  let along = saturate(dot(offset, segment) / max(dot(segment, segment), 1e-12));
  // Any thinner, and a diagonal wall would leak.
  return distance(offset, along * segment) <= max(radius, 0.75 * tunnel.spacing);
}

@compute @workgroup_size(8, 8)
fn paint(@builtin(global_invocation_id) id: vec3u) {
  for (var i = 0; i < i32(strokes.count); i++) {
    let stroke = strokes.list[i];
    if (covers(stroke.start, stroke.end, stroke.radius, id.xy)) {
      walls[indexOf(vec2i(id.xy))] = select(WALL, AIR, stroke.erases > 0.0);
    }
  }
}

@compute @workgroup_size(8, 8)
fn cover(@builtin(global_invocation_id) id: vec3u) {
  let index = indexOf(vec2i(id.xy));
  var filling = AIR;
  for (var i = 0u; i < BODIES; i++) {
    let body = tunnel.bodies[i];
    if (body.radius > 0.0 && covers(body.centre - body.arm, body.centre + body.arm, body.radius, id.xy)) {
      filling = FIRST_BODY + i;
    }
  }
  mask[index] = max(filling, walls[index]);
}
