// One tridiagonal solve a thread: a factor of the level's block, for q + coupling·(p before + p after) on one line.
// #include "level.wgsl"
@group(0) @binding(1) var<storage> p: array<f32>;
@group(0) @binding(2) var<storage> q: array<f32>;
@group(0) @binding(3) var<storage> ratios: array<f32>;
@group(0) @binding(4) var<storage, read_write> terms: array<f32>;

// value times a ratio, which is stored as 1 − ratio where it is near 1, and otherwise as −ratio.
fn timesRatio(value: f32, stored: f32) -> f32 { return select(0.0, value, stored > 0.0) - stored * value; }

fn work(thread: u32) {
  let level = params;
  let factor = level.factors - 1u + thread % level.factors;
  let start = level.first + 2u * level.reach * (thread / level.factors);
  var carried = 0.0;
  for (var i = 0u; i < level.points; i++) {
    let at = start + i * level.along;
    let eliminated = (q[at] + level.coupling * (p[at - level.reach] + p[at + level.reach])) + carried;
    terms[i * level.threads + thread] = eliminated;
    carried = timesRatio(eliminated, ratios[i * level.allFactors + factor]);
  }
  carried = 0.0;
  for (var left = level.points; left > 0u; left--) {
    let at = (left - 1u) * level.threads + thread;
    let stored = ratios[(left - 1u) * level.allFactors + factor];
    carried = timesRatio(level.resistance, stored) * terms[at] + timesRatio(carried, stored);
    terms[at] = carried;
  }
}
