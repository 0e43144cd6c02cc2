// destination = diag(weights)·source, for whole panels: a group is one row of one of them.
// #include "../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32, rows: u32, sourceAt: u32, destinationAt: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> weights: array<Real>;
@group(0) @binding(2) var<storage> source: array<Packed4>;
@group(0) @binding(3) var<storage, read_write> destination: array<Packed4>;

fn work(thread: u32) {
  let p = params;
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    destination[p.destinationAt + g] = pack4(mul4(splat4(weights[g % p.rows]), unpack4(source[p.sourceAt + g])));
  }
}
