// The light shape of march.wgsl: a thread takes one point at a time, of params.rows in a column, and hands it to the
// kernel's visit(p, at, point, x, A·x). The padding is visited too, with 0.
// #include "../../backend/gpu/each-thread.wgsl"
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> x: array<Real>;
@group(0) @binding(2) var<storage> alongX: array<Real>;
@group(0) @binding(3) var<storage> alongY: array<Real>;
@group(0) @binding(4) var<storage> alongZ: array<Real>;
@group(0) @binding(5) var<storage> leak: array<Real>;

// Differences, so that a smooth x loses no digits.
fn outflow(centre: Real, linkA: Real, a: Real, linkB: Real, b: Real) -> Real {
  return add(mul(linkA, sub(centre, a)), mul(linkB, sub(centre, b)));
}

fn march(thread: u32) {
  let p = params;
  let size = p.size;
  let pitch = (size.x + 3u) & ~3u;
  let strips = (size.y + p.rows - 1u) / p.rows;
  let strides = vec3u(1u, pitch, pitch * size.y);
  let firstRow = thread / pitch % strips * p.rows;
  for (var j = firstRow; j < min(size.y, firstRow + p.rows); j++) {
    let point = vec3u(thread % pitch, j, thread / pitch / strips);
    let at = dot(point, strides);
    let before = at + strides * select(vec3u(~0u), size - 1u, point == vec3u());
    let after = at + strides * select(vec3u(1u), vec3u() - point, point + 1u >= size);
    let centre = x[at];
    var applied = add(outflow(centre, alongX[before.x], x[before.x], alongX[at], x[after.x]), mul(leak[at], centre));
    if (DIMENSIONS > 1) { applied = add(applied, outflow(centre, alongY[before.y], x[before.y], alongY[at], x[after.y])); }
    if (DIMENSIONS > 2) { applied = add(applied, outflow(centre, alongZ[before.z], x[before.z], alongZ[at], x[after.z])); }
    visit(p, at, point, centre, choose(Real(), applied, point.x < size.x));
  }
}
