// The solution and the scene on the grid. The lab's other shaders are each appended to this one.
struct Point {
  conductivity: f32, // 0 in a wall
  electrode: f32,    // 1 in an electrode
  source: f32,       // the sign of the source
  material: f32,     // the sign of log k
}

struct View {
  size: i32,       // grid points a side
  pixel: f32,      // one CSS pixel, as a share of the box
  contours: f32,   // contour lines between 0 and the peak; 0 for none
  faceCount: u32,  // the faces in use of those that field lines start from
}

const LINE_POINTS = 512u;

struct Line {
  count: u32,
  points: array<vec2f, LINE_POINTS>, // in the unit square
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<storage, read> potential: array<f32>;
@group(0) @binding(2) var<storage, read> points: array<Point>;

fn indexOf(at: vec2i) -> i32 {
  let inside = clamp(at, vec2i(0), vec2i(view.size - 1));
  return inside.x + view.size * inside.y;
}

// The bilinear weights of a square's corners (0, 0), (1, 0), (0, 1) and (1, 1).
fn cornerWeights(offset: vec2f) -> vec4f {
  let rest = 1 - offset;
  return vec4f(rest.x * rest.y, offset.x * rest.y, rest.x * offset.y, offset.x * offset.y);
}

fn corner(which: i32) -> vec2i {
  return vec2i(which & 1, which >> 1);
}
