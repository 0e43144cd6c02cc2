// The solution and the scene on the grid. The lab's other shaders are each appended to this one.
struct Cell {
  conductivity: f32, // 0 in a wall
  // The distance to each kind of paint: in cells, and negative inside.
  electrode: f32,
  wall: f32,
  source: f32,
  sink: f32,
  conductor: f32,
  insulator: f32,
}

struct View {
  size: f32,      // cells a side
  mirror: f32,    // u just outside the box over u just inside: −1 at a grounded frame, 1 at an insulated one
  faceCount: f32, // of the outlines that field lines start from
  pixel: f32,     // one CSS pixel, as a share of the box
  contours: f32,  // steps from the least u to the greatest; 0 for no contours
  pale: f32,      // 1 if the colour map is pale in its middle, so that outlines must be dark
  nodal: f32,     // 1 to draw the lines where u is in the middle of its range
}

const LINE_POINTS = 1024u;

struct Line {
  count: u32,
  points: array<vec2f, LINE_POINTS>, // in the unit square
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<storage, read> potential: array<f32>;
@group(0) @binding(2) var<storage, read> cells: array<Cell>;

fn indexOf(at: vec2i) -> i32 {
  let size = i32(view.size);
  let inside = clamp(at, vec2i(0), vec2i(size - 1));
  return inside.x + size * inside.y;
}

// Also in the ring of ghost cells round the box.
fn potentialAt(at: vec2i) -> f32 {
  let signs = select(vec2f(1), vec2f(view.mirror), (at < vec2i(0)) | (at >= vec2i(i32(view.size))));
  return signs.x * signs.y * potential[indexOf(at)];
}

// The bilinear weights of a square's corners (0, 0), (1, 0), (0, 1) and (1, 1).
fn cornerWeights(offset: vec2f) -> vec4f {
  let rest = 1 - offset;
  return vec4f(rest.x * rest.y, offset.x * rest.y, rest.x * offset.y, offset.x * offset.y);
}

fn corner(which: i32) -> vec2i {
  return vec2i(which & 1, which >> 1);
}
