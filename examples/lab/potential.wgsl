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

// How far inside a shape a pixel is (0 to 1), and how far on its edge, from its distance in cells.
fn shape(distance: f32, perPixel: f32) -> vec2f {
  return vec2f(saturate(0.5 - distance / perPixel), lineAt(distance, perPixel, 0.7));
}

@fragment
fn shade(vertex: Vertex) -> @location(0) vec4f {
  let position = vertex.place * view.size - 0.5;
  let weights = cornerWeights(fract(position));
  var bodies = vec2f(0); // the distances to electrodes and walls
  var paints = vec4f(0); // and to sources, sinks, conductors and insulators
  var free = vec3f(0);   // over the corners in no body, the sums of the weight, of u and of the distance to an electrode
  var held = vec2f(0);   // over those in an electrode, of the weight and of u
  for (var which = 0; which < 4; which++) {
    let at = vec2i(floor(position)) + corner(which);
    let cell = cells[indexOf(at)];
    let weighed = weights[which] * vec3f(1, potentialAt(at), cell.electrode);
    bodies += weights[which] * vec2f(cell.electrode, cell.wall);
    paints += weights[which] * vec4f(cell.source, cell.sink, cell.conductor, cell.insulator);
    free += f32(cell.electrode > 0 && cell.wall > 0) * weighed;
    held += f32(cell.electrode < 0) * weighed.xy;
  }
  // A wall has no potential, so it takes no part. Beside an electrode, u leaves its value in step with the distance.
  let value = held.y / max(held.x, 1e-9);
  let rise = (free.y - value * free.x) * max(bodies.x, 0) / max(free.z, max(bodies.x * free.x, 1e-9));
  let u = select(free.y / max(free.x, 1e-9), value + rise, held.x > 0);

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
  let moving = smoothstep(0.01, 0.04, levelPerPixel / view.pixel) * f32(bodies.x > 0);
  colour = mix(colour, vec3f(0.05), view.nodal * moving * lineAt(level - 0.5, levelPerPixel, 0.9));

  let hatch = lineAt(fract((vertex.place.x + vertex.place.y) / (9 * view.pixel)) - 0.5, 0.16, 0.4);
  // On a fine grid a pixel spans many cells, and the distances reach only a few.
  let perPixel = min(dpdx(position.x), 2.5);
  let material = max(shape(paints.z, perPixel), shape(paints.w, perPixel));
  let tint = vec3f(f32(paints.z < paints.w) * (1 - 0.45 * view.pale));
  colour = mix(colour, tint, material.x * (0.14 + 0.16 * hatch) + 0.55 * material.y);
  let source = max(shape(paints.x, perPixel), shape(paints.y, perPixel));
  let sourceInk = select(vec3f(0.35, 0.7, 1), vec3f(1, 0.36, 0.3), paints.x < paints.y);
  colour = mix(colour, sourceInk, max((0.8 - 0.65 * view.pale) * source.x, source.y));
  let electrode = shape(bodies.x, perPixel);
  let metal = vec3f(1 - 0.8 * view.pale);
  colour = mix(mix(colour, metal, 0.3 * electrode.x), metal, electrode.y);
  let wall = shape(bodies.y, perPixel);
  colour = mix(mix(colour, vec3f(0.1, 0.12, 0.16), wall.x), vec3f(0.55, 0.6, 0.68), wall.y);
  return vec4f(colour, 1);
}
