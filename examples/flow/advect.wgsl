// Semi-Lagrangian transport of whatever the including shader's `carriedAt` returns.

// Where the air that is now at `position` was one step ago, by the midpoint rule.
fn departure(position: vec2f) -> vec2f {
  let reach = tunnel.timeStep / tunnel.spacing;
  return position - reach * velocityAt(position - 0.5 * reach * velocityAt(position));
}

// A Catmull-Rom cubic, which keeps the eddies that linear interpolation smears, held between its middle points.
fn cubic(a: vec2f, b: vec2f, c: vec2f, d: vec2f, t: f32) -> vec2f {
  let value = b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)));
  return clamp(value, min(b, c), max(b, c));
}

fn alongRow(point: vec2i, t: f32) -> vec2f {
  return cubic(carriedAt(point - EAST), carriedAt(point), carriedAt(point + EAST), carriedAt(point + 2 * EAST), t);
}

fn interpolate(position: vec2f) -> vec2f {
  let point = vec2i(floor(position));
  let t = fract(position);
  return cubic(
    alongRow(point - NORTH, t.x),
    alongRow(point, t.x),
    alongRow(point + NORTH, t.x),
    alongRow(point + 2 * NORTH, t.x),
    t.y,
  );
}
