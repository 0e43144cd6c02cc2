// A GridMatrix (src/grid/galerkin/grid-matrix.ts), whose values are WORDS floats apart, four points at a time. Every
// axis wraps round. FRESH takes e as 0.
// #include "march.wgsl"
struct Params {
  size: vec3u,
  pitch: u32,
  // With 1, a point has the colour (i + j + k) % 2. With 0, every point has the colour 0.
  checker: u32,
  colour: u32,
  omega: f32,
  columns: u32,
  bands: u32,
  rows: u32,
  threads: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> alongX: array<f32>;
@group(0) @binding(2) var<storage> alongY: array<f32>;
@group(0) @binding(3) var<storage> alongZ: array<f32>;
@group(0) @binding(4) var<storage> diagonals: array<f32>;
@group(0) @binding(5) var<storage> leak: array<f32>;
@group(0) @binding(6) var<storage> r: array<f32>;
@group(0) @binding(7) var<storage> e: array<f32>;
@group(0) @binding(8) var<storage, read_write> next: array<f32>;

// A Window is four values of a row, and the same shifted by one: west, middle and east. `sides` has the two columns beyond.
alias Window = mat3x4f;
struct Columns { own: vec4u, sides: vec2u }

fn windowOf(west: f32, middle: vec4f, east: f32) -> Window { return Window(vec4f(west, middle.xyz), middle, vec4f(middle.yzw, east)); }

fn valuesAt(row: u32, c: Columns) -> Window {
  if (FRESH) { return Window(); }
  let at = row + c.own;
  return windowOf(e[row + c.sides.x], vec4f(e[at.x], e[at.y], e[at.z], e[at.w]), e[row + c.sides.y]);
}

fn diagonalsAt(at: vec4u) -> vec4f { return vec4f(diagonals[at.x], diagonals[at.y], diagonals[at.z], diagonals[at.w]); }
fn linksY(at: vec4u) -> vec4f { return vec4f(alongY[at.x], alongY[at.y], alongY[at.z], alongY[at.w]); }
fn linksZ(at: vec4u) -> vec4f { return vec4f(alongZ[at.x], alongZ[at.y], alongZ[at.z], alongZ[at.w]); }

// A row's links to the next row: straight on, to the west and to the east. Then the last two as that row meets them.
struct Onward { straight: vec4f, west: vec4f, east: vec4f, fromEast: vec4f, fromWest: vec4f }

fn onwardFrom(row: u32, c: Columns, n: u32) -> Onward {
  let straight = linksY(WORDS * (row + c.own));
  if (!DIAGONALS) { return Onward(straight, vec4f(), vec4f(), vec4f(), vec4f()); }
  let west = diagonalsAt(row + c.own);
  let east = diagonalsAt(n + row + c.own);
  return Onward(straight, west, east, vec4f(west.yzw, diagonals[row + c.sides.y]), vec4f(diagonals[n + row + c.sides.x], east.xyz));
}

// What a link adds, forwards and backwards, to A·e, to the diagonal, and to the sum of the other entries' magnitudes.
fn link(forward: vec4f, ahead: vec4f, backward: vec4f, behind: vec4f, centre: vec4f) -> mat3x4f {
  return mat3x4f(forward * (centre - ahead) + backward * (centre - behind), forward + backward, abs(forward) + abs(backward));
}

// The equations of four points, without their links to other planes.
struct Equations { r: vec4f, loss: vec4f, east: vec4f, west: vec4f, onward: Onward, arriving: Onward }

fn equationsAt(row: u32, c: Columns, arriving: Onward, n: u32) -> Equations {
  let at = row + c.own;
  let own = WORDS * at;
  let east = vec4f(alongX[own.x], alongX[own.y], alongX[own.z], alongX[own.w]);
  var onward = Onward();
  if (DIMENSIONS > 1) { onward = onwardFrom(row, c, n); }
  return Equations(
    vec4f(r[at.x], r[at.y], r[at.z], r[at.w]),
    vec4f(leak[own.x], leak[own.y], leak[own.z], leak[own.w]),
    east,
    vec4f(alongX[WORDS * (row + c.sides.x)], east.xyz),
    onward,
    arriving,
  );
}

// The three sums of link(), over a plane.
fn sumsOf(q: Equations, before: Window, here: Window, after: Window) -> mat3x4f {
  let centre = here[1];
  var sums = mat3x4f(q.loss * centre, q.loss, vec4f()) + link(q.east, here[2], q.west, here[0], centre);
  if (DIMENSIONS > 1) { sums += link(q.onward.straight, after[1], q.arriving.straight, before[1], centre); }
  if (DIMENSIONS > 1 && DIAGONALS) {
    sums += link(q.onward.west, after[0], q.arriving.fromEast, before[2], centre);
    sums += link(q.onward.east, after[2], q.arriving.fromWest, before[0], centre);
  }
  return sums;
}

// ω·D⁻¹, and 0 where there is no unknown.
fn weightOf(omega: f32, sums: mat3x4f) -> vec4f {
  // Negative conductances raise the divisor, which keeps the eigenvalues of D⁻¹A within 2.
  var divisor = sums[1];
  if (DIAGONALS) { divisor = max(divisor, 0.5 * (divisor + sums[2])); }
  let linked = divisor > vec4f();
  return select(vec4f(), omega / select(vec4f(1.0), divisor, linked), linked);
}

// e + weight·residual at the points whose `parity` is even, or at all of them if there is no checker.
fn relaxed(centre: vec4f, weight: vec4f, residual: vec4f, parity: vec4u, checker: u32) -> vec4f {
  return select(centre, select(vec4f(), centre + weight * residual, weight > vec4f()), (parity & vec4u(checker)) == vec4u());
}

fn columnsFrom(first: u32, n: u32) -> Columns {
  return Columns((first + vec4u(0u, 1u, 2u, 3u)) % n, vec2u(first + n - 1u, first + 4u) % n);
}
