// Partial sums of vₖ·w for the basis so far. Each k has its own run of threads, shaped as a flat kernel's.
// #include "../../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32, restart: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> columns: u32;
@group(0) @binding(2) var<storage> basis: array<Packed4>;
@group(0) @binding(3) var<storage> w: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> partials: array<Real>;

fn work(thread: u32) {
  let p = params;
  let run = p.threads / p.restart;
  let k = thread / run;
  if (k > columns) { return; }
  let range = groupsOf(thread % run);
  var sum = Real4();
  for (var g = range.x; g < range.y; g += 64u) {
    sum = add4(sum, mul4(unpack4(basis[k * p.groups + g]), unpack4(w[g])));
  }
  partials[(thread % run) * p.restart + k] = total4(sum);
}
