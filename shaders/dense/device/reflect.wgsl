// x ← x − 2·v·(vᵀx)/(vᵀv) for reflector k and the `count` columns after column k, with a team for each. For the next
// pivot, it also notes the largest entry of x below row k.
// #include "each-team.wgsl"
struct Params { a: vec4u, v: vec4u, items: u32, k: u32, quads: u32, count: u32, pivoted: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> matrices: array<Packed4>;

fn work(item: u32, member: u32) {
  let p = params;
  let x = quadAt(p.a, item / p.count, p.k + 1u + item % p.count, 0u);
  let v = quadAt(p.v, item / p.count, p.k, 0u);
  let first = p.k / 4u + member;
  var products = Real4();
  var squares = Real4();
  for (var q = first; q < p.quads; q += TEAM) {
    let own = unpack4(matrices[v + q]);
    products = add4(products, mul4(own, unpack4(matrices[x + q])));
    squares = add4(squares, mul4(own, own));
  }
  let sums = teamSum(join4(total4(products), total4(squares), Real(), Real()), member);
  let share = splat4(div(scale(lane0(sums), 2.0), choose(lane1(sums), real(1.0), high(lane1(sums)) == 0.0)));
  var peaks = vec4f();
  for (var q = first; q < p.quads; q += TEAM) {
    let image = sub4(unpack4(matrices[x + q]), mul4(share, unpack4(matrices[v + q])));
    matrices[x + q] = pack4(image);
    peaks = max(peaks, select(vec4f(), abs(high4(image)), 4u * q + vec4u(0u, 1u, 2u, 3u) > vec4u(p.k)));
  }
  if (p.pivoted == 0u) { return; }
  let peak = teamPeak(Peak(largest(peaks), 0.0, 0u), member).upper;
  if (member == 0u) { matrices[x + p.a.y / 4u - 1u] = pack4(real4(vec4f(peak, 0.0, 0.0, 0.0))); }
}
