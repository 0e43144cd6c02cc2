// x += ω·D⁻¹(b − A·x) in place, at the points whose i + j + k has the parity p.colour. A thread takes two columns,
// four rows at a step. It reads only its own points, the other colour's and the border, so no two threads race.
// KNOWN is 2 in general, 1 where this colour's values are taken as 0, and 0 where the other's are too.
// #include "box.wgsl"
@group(0) @binding(1) var<storage> b: array<Real>;
@group(0) @binding(2) var<storage, read_write> x: array<Real>;

fn gather(at: vec4u) -> Real4 { return join4(x[at.x], x[at.y], x[at.z], x[at.w]); }

fn work(thread: u32) {
  let p = params;
  let tile = tileOf(p, thread) + vec3u(0u, 1u, u32(THREE_D));
  let plane = p.pitch * p.size.y;
  let last = vec4u(plane * p.size.z - 1u);
  let lanes = vec4u(0u, 1u, 2u, 3u);
  // The points zigzag between the two columns: `second` is 1 in the rows where they take the right one.
  let second = (vec4u(1u + tile.y + tile.z + p.colour) + lanes) & vec4u(1u);
  let i = 2u * tile.x + 1u + second;
  let inside = i < vec4u(p.size.x - 1u);
  let edge = select(vec4f(1.0), vec4f(p.edgeDiagonal.x), i + 2u == vec4u(p.size.x))
    * select(1.0, p.edgeDiagonal.z, tile.z + 2u == p.size.z);
  let outward = 2u * second - 1u;

  var own = i + p.pitch * (tile.y + lanes) + plane * tile.z;
  // The other colour within the two columns is a row's side neighbour, and the next and last rows' vertical one.
  var above = x[own.x - p.pitch];
  var beside = x[own.x - outward.x];
  let end = min(tile.y + p.rows, p.size.y - 1u);
  for (var row = tile.y; row < end; row += 4u) {
    let j = row + lanes;
    // Rows beyond the end would run on into the next plane, which other threads write: they read the last corner.
    let at = select(last, own, j < vec4u(end));
    let rowEdge = edge * select(vec4f(1.0), vec4f(p.edgeDiagonal.y), j + 2u == vec4u(p.size.y));
    var u = Real4();
    var residual = join4(b[at.x], b[at.y], b[at.z], b[at.w]);
    if (KNOWN == 2) { u = gather(at); }
    if (KNOWN > 0) {
      let below = gather(min(at + p.pitch, last));
      let inner = before4(beside, below);
      var alongZ = Real4();
      if (THREE_D) { alongZ = bend(u, gather(at - plane), gather(min(at + plane, last))); }
      let alongX = bend(u, inner, gather(min(at + outward, last)));
      residual = sub4(residual, combine(p, u, alongX, bend(u, before4(above, inner), below), alongZ, rowEdge));
      above = lane2(below);
      beside = lane3(below);
    }
    let value = add4(u, mul4(weightAt(p, rowEdge), residual));
    let stored = inside & (j < vec4u(end));
    if (stored.x) { x[at.x] = lane0(value); }
    if (stored.y) { x[at.y] = lane1(value); }
    if (stored.z) { x[at.z] = lane2(value); }
    if (stored.w) { x[at.w] = lane3(value); }
    own += 4u * p.pitch;
  }
}
