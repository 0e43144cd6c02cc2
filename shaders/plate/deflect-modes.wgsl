// spectrum = gain·Λ⁻²·(spectrum − U·moments). A thread takes up to `rows` cells of one column.
// #include "cells.wgsl"
struct Params { threads: u32, pitch: u32, pairs: vec2u, rows: u32, gain: vec2f }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> spectrum: array<Real>;
@group(0) @binding(2) var<storage> lines: array<Line>;
@group(0) @binding(3) var<storage> moments: array<Packed4>;

fn work(thread: u32) {
  let p = params;
  let gain = splat4(fromWords(p.gain));
  let column = thread % p.pairs.x;
  let first = thread / p.pairs.x * p.rows;
  let eigenvalues = unpack4(lines[column].eigenvalues);
  let weights = unpack4(lines[column].weights);
  let ownMoments = unpack4(moments[column]);
  for (var row = first; row < min(p.pairs.y, first + p.rows); row++) {
    let line = p.pairs.x + row;
    let at = 2u * (column + row * p.pitch);
    let fromEdges = add4(mul4(weights, unpack4(moments[line])), mul4(unpack4(lines[line].weights), ownMoments));
    let load = sub4(loadCell(at, p.pitch), fromEdges);
    let cell = deflect(mul4(gain, load), eigenvalues, unpack4(lines[line].eigenvalues));
    spectrum[at] = lane0(cell);
    spectrum[at + 1u] = lane1(cell);
    spectrum[at + p.pitch] = lane2(cell);
    spectrum[at + p.pitch + 1u] = lane3(cell);
  }
}
