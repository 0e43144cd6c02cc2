// Field lines, a thread each. They start on the outlines of electrodes, sources and the frame with an equal flux
// between neighbours, so they crowd where the flux −k∇u is strong.
struct Face {
  inside: vec2i,
  outward: vec2i,
}

@group(0) @binding(3) var<storage, read> faces: array<Face>;
@group(0) @binding(4) var<storage, read_write> lines: array<Line>;

const STEP = 1.0 / 256;

// The flux from a cell to its neighbour: k is the harmonic mean, and so 0 beside a wall. Where an electrode's outline
// passes between the two, u falls over only a part of the way.
fn flux(at: vec2i, toward: vec2i) -> f32 {
  let a = cells[indexOf(at)];
  let b = cells[indexOf(at + toward)];
  let crosses = a.electrode * b.electrode < 0;
  let way = select(1, max(max(a.electrode, b.electrode) / abs(a.electrode - b.electrode), 1e-3), crosses);
  let k = 2 * a.conductivity * b.conductivity / max(a.conductivity + b.conductivity, 1e-20);
  return k * (potentialAt(at) - potentialAt(at + toward)) / way;
}

// The distances to the nearest electrode, and to the nearest source or sink.
fn clearance(position: vec2f) -> vec2f {
  let weights = cornerWeights(fract(position));
  var sum = vec2f(0);
  for (var which = 0; which < 4; which++) {
    let cell = cells[indexOf(vec2i(floor(position)) + corner(which))];
    sum += weights[which] * vec2f(cell.electrode, min(cell.source, cell.sink));
  }
  return sum;
}

// One component of the flux, interpolated between the faces on which it is known.
fn fluxAlong(axis: vec2i, position: vec2f) -> f32 {
  let shifted = position - 0.5 * vec2f(axis);
  let base = vec2i(floor(shifted));
  let around = vec4f(
    flux(base, axis),
    flux(base + corner(1), axis),
    flux(base + corner(2), axis),
    flux(base + corner(3), axis),
  );
  return dot(around, cornerWeights(fract(shifted)));
}

fn heading(position: vec2f) -> vec2f {
  let flow = vec2f(fluxAlong(vec2i(1, 0), position), fluxAlong(vec2i(0, 1), position));
  return flow / max(length(flow), 1e-18);
}

fn outflow(face: u32) -> f32 {
  return max(flux(faces[face].inside, faces[face].outward), 0);
}

// Where the outflow, summed along the outlines, reaches this share of its total. −1 if nothing flows.
fn seed(share: f32) -> vec2f {
  var total = 0.0;
  for (var face = 0u; face < u32(view.faceCount); face++) {
    total += outflow(face);
  }
  var rest = share * total;
  for (var face = 0u; face < u32(view.faceCount); face++) {
    let here = outflow(face);
    if (rest < here) {
      let outward = vec2f(faces[face].outward);
      return vec2f(faces[face].inside) + 0.5 * outward + (rest / here - 0.5) * vec2f(-outward.y, outward.x);
    }
    rest -= here;
  }
  return vec2f(-1);
}

@compute @workgroup_size(8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let stride = STEP * view.size;
  var position = seed((f32(id.x) + 0.5) / f32(arrayLength(&lines)));
  var previous = heading(position);
  var count = 0u;
  // A seed is on a cell's face. Beside an electrode, it moves along the field to the outline.
  let offset = clearance(position).x;
  position -= f32(abs(offset) < 1) * offset * previous;
  while (position.x > -1 && count < LINE_POINTS) {
    lines[id.x].points[count] = (position + 0.5) / view.size;
    let direction = heading(position + 0.5 * stride * previous);
    let ahead = clearance(position);
    let atFrame = view.mirror < 0 && any(abs(position + 0.5 - view.size / 2) >= vec2f(view.size / 2));
    let arrived = f32(count) * stride > 1.5 && (atFrame || min(ahead.x, ahead.y) < 0);
    count++;
    if (arrived || dot(direction, previous) <= 0) {
      break;
    }
    // The last step ends on an electrode's outline.
    let advance = select(stride, min(stride, ahead.x + 0.05), ahead.x > 0 && f32(count) * stride > 1.5);
    position = clamp(position + advance * direction, vec2f(-0.5), vec2f(view.size - 0.5));
    previous = direction;
  }
  lines[id.x].count = count;
}
