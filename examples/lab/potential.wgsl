// Colours the box by u, with contours or nodal lines, and draws what was painted over it.
@group(0) @binding(3) var<storage, read> range: vec4f; // the least and the greatest u come first
@group(0) @binding(4) var colours: texture_2d<f32>;

struct Vertex {
  @builtin(position) position: vec4f,
  @location(0) place: vec2f, // in the unit square
}

@vertex
fn cover(@builtin(vertex_index) vertex: u32) -> Vertex {
  let place = 2 * vec2f(corner(i32(vertex)));
  return Vertex(vec4f(2 * place - 1, 0, 1), place);
}

// 1 where `distance` is 0, falling to 0 over about a pixel beyond `width` pixels.
fn lineAt(distance: f32, perPixel: f32, width: f32) -> f32 {
  return saturate(width + 0.5 - abs(distance) / max(perPixel, 1e-9));
}

// How far inside a shape a pixel is (0 to 1), and how far on its edge, from the share of the cells round it.
fn shape(share: f32) -> vec2f {
  let perPixel = max(length(vec2f(dpdx(share), dpdy(share))), 1e-6);
  return vec2f(saturate((share - 0.5) / perPixel + 0.5), lineAt(share - 0.5, perPixel, 0.7));
}

@fragment
fn shade(vertex: Vertex) -> @location(0) vec4f {
  let position = vertex.place * view.size - 0.5;
  let weights = cornerWeights(fract(position));
  var u = 0.0;
  var open = 0.0;
  var painted = vec3f(0);
  for (var which = 0; which < 4; which++) {
    let at = vec2i(floor(position)) + corner(which);
    let cell = cells[indexOf(at)];
    // A wall has no potential, so it takes no part in the interpolation.
    let weight = weights[which] * f32(cell.conductivity > 0);
    u += weight * potentialAt(at);
    open += weight;
    painted += weights[which] * vec3f(cell.electrode, cell.source, cell.material);
  }
  u /= max(open, 1e-6);

  // A range of mere rounding error is shown flat.
  let flat = range.y - range.x <= 1e-5 * abs(range.y);
  let level = select((u - range.x) / (range.y - range.x), 0.5, flat);
  var colour = colourAt(colours, level);
  // Contours lie at half steps, so that none falls on the plateau of an electrode or a plane of symmetry.
  let steps = level * view.contours;
  let stepsPerPixel = length(vec2f(dpdx(steps), dpdy(steps)));
  let contour = lineAt(fract(steps) - 0.5, stepsPerPixel, 0.5) * f32(stepsPerPixel > 1e-4);
  let ink = mix(vec3f(0.75, 0.7, 0.9), vec3f(0), step(0.3, level));
  colour = mix(colour, ink, 0.45 * contour * saturate(2 - 4 * stepsPerPixel));

  // A part that is at rest has no nodal lines, though its rounding errors change sign.
  let levelPerPixel = length(vec2f(dpdx(level), dpdy(level)));
  let moving = smoothstep(0.01, 0.04, levelPerPixel / view.pixel) * f32(painted.x == 0);
  colour = mix(colour, vec3f(0.05), view.nodal * moving * lineAt(level - 0.5, levelPerPixel, 0.9));

  let hatch = lineAt(fract((vertex.place.x + vertex.place.y) / (9 * view.pixel)) - 0.5, 0.16, 0.4);
  let material = shape(abs(painted.z));
  let tint = vec3f(f32(painted.z > 0) * (1 - 0.45 * view.pale));
  colour = mix(colour, tint, material.x * (0.14 + 0.16 * hatch) + 0.55 * material.y);
  let source = shape(abs(painted.y));
  let sourceInk = select(vec3f(0.35, 0.7, 1), vec3f(1, 0.36, 0.3), painted.y > 0);
  colour = mix(colour, sourceInk, max((0.8 - 0.65 * view.pale) * source.x, source.y));
  let electrode = shape(painted.x);
  let metal = vec3f(1 - 0.8 * view.pale);
  colour = mix(mix(colour, metal, 0.3 * electrode.x), metal, electrode.y);
  let wall = shape(1 - open);
  colour = mix(mix(colour, vec3f(0.1, 0.12, 0.16), wall.x), vec3f(0.55, 0.6, 0.68), wall.y);
  return vec4f(colour, 1);
}
