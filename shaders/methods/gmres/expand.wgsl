// w = Σ weightₖ·vₖ over the basis so far, or w += that. A vector whose weight is 0 may hold anything.
// #include "../../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32, accumulate: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> columns: u32;
@group(0) @binding(2) var<storage> basis: array<Packed4>;
@group(0) @binding(3) var<storage> weights: array<Real>;
@group(0) @binding(4) var<storage, read_write> w: array<Packed4>;

fn work(thread: u32) {
  let p = params;
  let last = columns;
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    var sum = choose4(Real4(), unpack4(w[g]), vec4(p.accumulate != 0u));
    for (var k = 0u; k <= last; k++) {
      let weight = splat4(weights[k]);
      sum = choose4(add4(sum, mul4(weight, unpack4(basis[k * p.groups + g]))), sum, high4(weight) == vec4f());
    }
    w[g] = pack4(sum);
  }
}
