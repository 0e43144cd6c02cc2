// x += α·p and r −= α·q, with what the monitor needs of both and, with RHO, partial sums of r·r.
// #include "../../vectors/flat.wgsl"
// #include "../../vectors/peaks.wgsl"
// #include "../../vectors/row-scale.wgsl"
// #include "../../vectors/squares.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
// The words of α, which leads the Scalars: a uniform, because a stage may have only eight storage buffers.
@group(0) @binding(1) var<uniform> scalars: vec4f;
@group(0) @binding(2) var<storage> p: array<Packed4>;
@group(0) @binding(3) var<storage> q: array<Packed4>;
@group(0) @binding(4) var<storage> rowScale: array<u32>;
@group(0) @binding(5) var<storage, read_write> x: array<Packed4>;
@group(0) @binding(6) var<storage, read_write> r: array<Packed4>;
@group(0) @binding(7) var<storage, read_write> normPartials: array<f32>;
@group(0) @binding(8) var<storage, read_write> rhoPartials: array<Real>;
@group(0) @binding(9) var<storage, read_write> peaks: array<atomic<u32>>;

fn storeShares(at: u32, totals: Real4) {
  normPartials[at] = high4(totals).x;
  if (RHO) { rhoPartials[at] = lane1(totals); }
}

fn work(thread: u32) {
  let range = groupsOf(thread);
  let alpha = splat4(fromWords(scalars.xy));
  let normScale = control.normScale;
  var norm = vec4f();
  var rho = Real4();
  var step = vec4f();
  var size = vec4f();
  for (var g = range.x; g < range.y; g += 64u) {
    let change = mul4(alpha, unpack4(p[g]));
    let solution = add4(unpack4(x[g]), change);
    x[g] = pack4(solution);
    step = max(step, abs(high4(change)));
    size = max(size, abs(high4(solution)));
    // Only now, so that fewer values are in registers at once.
    let residual = sub4(unpack4(r[g]), mul4(alpha, unpack4(q[g])));
    r[g] = pack4(residual);
    var reported = high4(residual);
    if (SCALED) { reported *= unpackRowScale(rowScale[g]); }
    norm += squares(reported, normScale);
    if (RHO) { rho = add4(rho, mul4(residual, residual)); }
  }
  leaveShares(thread, join4(real(dot(norm, vec4f(1.0))), total4(rho), Real(), Real()));
  raisePeak(STEP, step);
  raisePeak(SIZE, size);
}
