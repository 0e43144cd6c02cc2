// One round of one-sided Jacobi: the rows meet in pairs, as in a tournament, and a team rotates each pair until their
// first `quads` are orthogonal. A row's last quad counts the meetings since it was last found far from orthogonal.
// #include "each-team.wgsl"
struct Params { a: vec4u, items: u32, rows: u32, turn: u32, quads: u32, fine: f32, coarse: f32, least: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> matrices: array<Packed4>;

// tan(θ/2) for the smaller θ with tan 2θ = twice / gap. An error in it costs no orthogonality.
fn halfTangent(gap: f32, twice: f32) -> f32 {
  let sides = vec2f(abs(gap), select(twice, -twice, gap < 0.0)) / max(abs(gap), abs(twice));
  let tangent = sides.y / (sides.x + length(sides));
  return tangent / (1.0 + sqrt(1.0 + tangent * tangent));
}

fn work(item: u32, member: u32) {
  let p = params;
  let entry = item / (p.rows / 2u);
  // With an odd number of rows, the one in seat 0 rests.
  let seat = item % (p.rows / 2u) + p.rows % 2u;
  let circle = (p.rows - 1u) | 1u;
  let one = (p.turn + seat) % circle;
  let other = select((p.turn + circle - seat) % circle, circle, seat == 0u);
  let x = quadAt(p.a, entry, min(one, other), 0u);
  let y = quadAt(p.a, entry, max(one, other), 0u);
  let last = p.a.y / 4u - 1u;
  let calm = vec2f(high4(unpack4(matrices[x + last])).x, high4(unpack4(matrices[y + last])).x);
  // Two rows that have not moved since they last met are still orthogonal.
  let quads = select(p.quads, 0u, min(calm.x, calm.y) >= f32(p.rows - 1u));

  var xx = Real4();
  var yy = Real4();
  var xy = Real4();
  for (var q = member; q < quads; q += TEAM) {
    let u = unpack4(matrices[x + q]);
    let v = unpack4(matrices[y + q]);
    xx = quickAdd4(xx, mul4(u, u));
    yy = quickAdd4(yy, mul4(v, v));
    xy = add4(xy, mul4(u, v));
  }
  let sums = teamSum(join4(total4(xx), total4(yy), total4(xy), Real()), member);
  let lengths = sqrt(high4(sums).xy);
  let cosine = select(0.0, abs(high4(sums).z) / (lengths.x * lengths.y), min(lengths.x, lengths.y) > p.least);
  meet();
  if (member == 0u) {
    let next = select(calm + 1.0, vec2f(), cosine > p.coarse);
    matrices[x + last] = pack4(real4(vec4f(next.x, 0.0, 0.0, 0.0)));
    matrices[y + last] = pack4(real4(vec4f(next.y, 0.0, 0.0, 0.0)));
  }
  if (cosine <= p.fine) { return; }

  // Rutishauser's form, whose rounding shrinks with the angle.
  let tau = real(halfTangent(high(sub(lane1(sums), lane0(sums))), 2.0 * high4(sums).z));
  let sine = splat4(div(scale(tau, 2.0), add(real(1.0), mul(tau, tau))));
  for (var q = member; q < last; q += TEAM) {
    let u = unpack4(matrices[x + q]);
    let v = unpack4(matrices[y + q]);
    matrices[x + q] = pack4(sub4(u, mul4(sine, quickAdd4(v, mul4(splat4(tau), u)))));
    matrices[y + q] = pack4(add4(v, mul4(sine, quickAdd4(u, neg4(mul4(splat4(tau), v))))));
  }
}
