// y = c₀·y + c₁·a + c₂·b, with three of a method's scalars. A term whose coefficient is 0 is dropped outright,
// whatever an earlier solve left in its vector. With PEAKS, y is the solution, and the monitor learns of the step.
// #include "../../vectors/flat.wgsl"
// #include "../../vectors/peaks.wgsl"
struct Params { threads: u32, groups: u32, span: u32, ySlot: u32, aSlot: u32, bSlot: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> scalars: array<Real>;
@group(0) @binding(2) var<storage> a: array<Packed4>;
@group(0) @binding(3) var<storage> b: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> y: array<Packed4>;
@group(0) @binding(5) var<storage, read_write> peaks: array<atomic<u32>>;

fn term(coefficient: Real4, values: Packed4) -> Real4 {
  return choose4(mul4(coefficient, unpack4(values)), Real4(), high4(coefficient) == vec4f());
}

fn work(thread: u32) {
  let range = groupsOf(thread);
  let yFactor = splat4(scalars[params.ySlot]);
  let aFactor = splat4(scalars[params.aSlot]);
  let bFactor = splat4(scalars[params.bSlot]);
  var step = vec4f();
  var size = vec4f();
  for (var g = range.x; g < range.y; g += 64u) {
    var change = term(aFactor, a[g]);
    if (HAS_B) { change = add4(change, term(bFactor, b[g])); }
    let sum = add4(term(yFactor, y[g]), change);
    y[g] = pack4(sum);
    step = max(step, abs(high4(change)));
    size = max(size, abs(high4(sum)));
  }
  if (PEAKS) {
    raisePeak(STEP, step);
    raisePeak(SIZE, size);
  }
}
