// r = b − A·x, the partial sums of its squares, and the peak of |x|.
// #include "rows.wgsl"
// #include "../vectors/peaks.wgsl"
// #include "../vectors/squares.wgsl"
struct Params { threads: u32, groups: u32, span: u32, size: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(5) var<storage> b: array<Packed4>;
@group(0) @binding(6) var<storage, read_write> r: array<Packed4>;
@group(0) @binding(7) var<storage, read_write> partials: array<f32>;
@group(0) @binding(8) var<storage, read_write> peaks: array<atomic<u32>>;

fn storeShares(at: u32, totals: Real4) { partials[at] = high4(totals).x; }

fn work(thread: u32) {
  let size = params.size;
  let normScale = control.normScale;
  let range = groupsOf(thread);
  var sum = vec4f();
  var peak = vec4f();
  for (var g = range.x; g < range.y; g += 64u) {
    let rows = multiplyRows(g, size);
    let residual = sub4(unpack4(b[g]), rows.product);
    if (STORE) { r[g] = pack4(residual); }
    sum += squares(high4(residual), normScale);
    peak = max(peak, abs(high4(rows.x)));
  }
  leaveShares(thread, real4(vec4f((sum.x + sum.y) + (sum.z + sum.w))));
  raisePeak(SIZE, peak);
}
