// Step k of Householder's QR: finds the v, with vₖ = 1, for which I − 2·v·vᵀ/(vᵀv) clears column k below its diagonal.
// Where there is nothing to clear, v is 0. src/dense/device/householder.ts has the layout.
// #include "panel.wgsl"
struct Params { a: vec4u, v: vec4u, items: u32, k: u32, rows: u32, columns: u32, lines: u32, pivoted: u32 }
@group(0) @binding(0) var<uniform> params: Params;

// Brings the largest entry that is left to the corner.
fn pivot(entry: u32, member: u32) {
  let p = params;
  let pitch = p.a.y;
  let corner = at(p.a, entry, 0u, 0u);
  let column = findPeak(corner + pitch - 4u, pitch, p.k, p.columns, member).place;
  exchange(corner + p.k * pitch, corner + column * pitch, 1u, pitch, member);
  let row = findPeak(corner + p.k * pitch, 1u, p.k, p.rows, member).place;
  exchange(corner + p.k, corner + row, pitch, p.lines, member);
}

fn work(entry: u32, member: u32) {
  let p = params;
  if (p.pivoted != 0u) { pivot(entry, member); }
  let x = at(p.a, entry, p.k, 0u);
  let v = at(p.v, entry, p.k, 0u);
  let tail = findPeak(x, 1u, p.k + 1u, p.rows, member).upper;
  let exponent = max(-126, exponentOf(max(tail, abs(high(matrices[x + p.k])))));
  let unit = powerOfTwo(-exponent);
  let head = scale(matrices[x + p.k], unit);
  var squares = Real();
  for (var i = p.k + member; i < p.rows; i += TEAM) {
    let value = scale(matrices[x + i], unit);
    squares = add(squares, mul(value, value));
  }
  squares = lane0(teamSum(splat4(squares), member));
  meet();
  if (tail * unit == 0.0 || high(squares) == 0.0) { return; }
  let image = scale(squareRoot(squares), select(-1.0, 1.0, high(head) < 0.0));
  for (var i = p.k + member; i < p.rows; i += TEAM) {
    matrices[v + i] = choose(div(scale(matrices[x + i], unit), sub(head, image)), real(1.0), i == p.k);
    matrices[x + i] = choose(Real(), scale(image, powerOfTwo(exponent)), i == p.k);
  }
}
