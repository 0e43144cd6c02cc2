// A cycle's plain steps, a point at a time, for a workgroup that shares e. A kernel defines `level`, and says where the
// values lie: rhsAt, correctionAt and setCorrection on this grid, and coarseAt on the next. All are 0 on the border.
struct Level {
  // The last unknown.
  last: vec3i,
  // Where small-levels.wgsl keeps r, e and the next grid's two in workgroup memory, or −1.
  rHome: i32,
  strides: vec3i,
  eHome: i32,
  coarseStrides: vec3i,
  coarseRHome: i32,
  halved: vec3i,
  coarseEHome: i32,
  evenlySpaced: vec3i,
  conductance: vec3f,
  reaction: f32,
  edgeDiagonal: vec3f,
  diagonal: f32,
  edgeWeight: vec3f,
  // ω / diagonal
  weight: f32,
}

struct Box { low: vec3i, high: vec3i }

const FIRST = vec3i(1, 1, i32(THREE_D));

// The unknowns within `margin` of a box.
fn around(box: Box, margin: i32) -> Box { return Box(max(box.low - margin, FIRST), min(box.high + margin, level.last)); }

fn coarsened(box: Box) -> Box { return Box((box.low + level.halved) >> vec3u(level.halved), box.high >> vec3u(level.halved)); }

fn countOf(box: Box) -> i32 {
  let extent = box.high - box.low + 1;
  return extent.x * extent.y * extent.z;
}

// A GPU divides floats far faster than integers, and for counts as small as these the quotients are exact.
fn pointOf(box: Box, n: i32) -> vec3i {
  let extent = box.high - box.low + 1;
  let row = i32((f32(n) + 0.5) / f32(extent.x));
  let plane = select(0, i32((f32(row) + 0.5) / f32(extent.y)), THREE_D);
  return box.low + vec3i(n - row * extent.x, row - plane * extent.y, plane);
}

// The product of the factors of those axes along which this is the last unknown.
fn edgeAt(at: vec3i, factors: vec3f) -> f32 {
  let edge = select(vec3f(1.0), factors, at == level.last);
  return edge.x * edge.y * select(1.0, edge.z, THREE_D);
}

// Differences first, as in box.wgsl.
fn bendAt(at: vec3i, u: f32, along: vec3i) -> f32 {
  let sides = bitcast<vec2f>(bitcast<vec2u>(u - vec2f(correctionAt(at - along), correctionAt(at + along))) | vec2u(guard));
  return sides.x + sides.y;
}

fn residualAt(at: vec3i) -> f32 {
  let u = correctionAt(at);
  var applied = level.conductance.x * bendAt(at, u, vec3i(1, 0, 0)) + level.conductance.y * bendAt(at, u, vec3i(0, 1, 0));
  if (THREE_D) { applied += level.conductance.z * bendAt(at, u, vec3i(0, 0, 1)); }
  return rhsAt(at) - (applied + (level.reaction + level.diagonal * (edgeAt(at, level.edgeDiagonal) - 1.0)) * u);
}

// e += ω·D⁻¹(r − A·e) where i + j + k has the parity of `colour`. With `fromZero`, e is not read.
fn halfSweep(box: Box, colour: i32, fromZero: bool, lane: i32) {
  let pairs = Box(box.low, vec3i((box.low.x + box.high.x) >> 1u, box.high.yz));
  for (var n = lane; n < countOf(pairs); n += LANES) {
    var at = pointOf(pairs, n);
    at.x += at.x - box.low.x;
    at.x += (at.x + at.y + at.z + colour) & 1;
    if (at.x > box.high.x) { continue; }
    let weight = level.weight / edgeAt(at, level.edgeDiagonal);
    if (fromZero) { setCorrection(at, weight * rhsAt(at)); } else { setCorrection(at, correctionAt(at) + weight * residualAt(at)); }
  }
}

// R·(r − A·e) at a coarse point, by full weighting.
fn restrictedAt(coarsePoint: vec3i) -> f32 {
  let centre = coarsePoint << vec3u(level.halved);
  let box = Box(centre - level.halved, min(centre + level.halved, level.last));
  let middle = 1.0 - 0.5 * vec3f(level.halved);
  var sum = 0.0;
  for (var k = box.low.z; k <= box.high.z; k++) {
    for (var j = box.low.y; j <= box.high.y; j++) {
      for (var i = box.low.x; i <= box.high.x; i++) {
        let at = vec3i(i, j, k);
        let weights = select(vec3f(0.25), middle, at == centre);
        sum += weights.x * weights.y * weights.z * edgeAt(at, level.edgeWeight) * residualAt(at);
      }
    }
  }
  return sum;
}

fn cornersAt(a: vec3i, b: vec3i, k: i32) -> f32 {
  return (coarseAt(vec3i(a.xy, k)) + coarseAt(vec3i(b.x, a.y, k))) + (coarseAt(vec3i(a.x, b.y, k)) + coarseAt(vec3i(b.xy, k)));
}

// P·coarse at a fine point: the mean of the coarse cell's corners, which coincide along an axis where it lies on them.
fn prolongedAt(at: vec3i) -> f32 {
  let cell = coarsened(Box(at, at));
  var sum = cornersAt(cell.low, cell.high, cell.low.z);
  if (THREE_D) { sum = 0.5 * (sum + cornersAt(cell.low, cell.high, cell.high.z)); }
  return 0.25 * edgeAt(at, level.edgeWeight) * sum;
}
