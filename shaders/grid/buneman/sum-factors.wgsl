// Adds a level's partial fractions to p, a point a thread. On the way down, it also makes the next level's q.
// #include "level.wgsl"
@group(0) @binding(1) var<storage> terms: array<f32>;
@group(0) @binding(2) var<storage> weights: array<f32>;
@group(0) @binding(3) var<storage, read_write> p: array<f32>;
@group(0) @binding(4) var<storage, read_write> q: array<f32>;

fn work(thread: u32) {
  let level = params;
  // The smallest terms come first.
  var sum = 0.0;
  for (var left = level.factors; left > 0u; left--) {
    sum += weights[level.factors + left - 2u] * terms[thread * level.factors + left - 1u];
  }
  let at = level.first + 2u * level.reach * (thread % level.lines) + level.along * (thread / level.lines);
  let updated = p[at] + sum;
  p[at] = updated;
  if (level.reducing != 0u) { q[at] = (q[at - level.reach] + q[at + level.reach]) + 2.0 * level.coupling * updated; }
}
