// Partial sums of Uᵀ·Λ⁻²·q for one pair of edges. Each line of cells is dealt out among `shares` threads.
// #include "cells.wgsl"
struct Params {
  threads: u32,
  pitch: u32,
  shares: u32,
  // Each of these is for the axis that numbers the lines, then for the axis that is summed over.
  pairs: vec2u,
  firstLine: vec2u,
  step: vec2u,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> spectrum: array<Real>;
@group(0) @binding(2) var<storage> lines: array<Line>;
@group(0) @binding(3) var<storage, read_write> partials: array<Packed4>;

fn work(thread: u32) {
  let p = params;
  // Neighbouring threads take neighbouring cells.
  let alongRows = p.step.y < p.step.x;
  let line = select(thread % p.pairs.x, thread / p.shares, alongRows);
  let part = select(thread / p.pairs.x, thread % p.shares, alongRows);
  let own = unpack4(lines[p.firstLine.x + line].eigenvalues);
  var sum = Real4();
  // From the highest mode down, so that the small terms come first.
  for (var i = part; i < p.pairs.y; i += p.shares) {
    let pair = p.pairs.y - 1u - i;
    let other = lines[p.firstLine.y + pair];
    let load = loadCell(line * p.step.x + pair * p.step.y, p.pitch);
    sum = add4(sum, deflect(mul4(unpack4(other.weights), load), own, unpack4(other.eigenvalues)));
  }
  partials[part * p.pairs.x + line] = pack4(sum);
}
