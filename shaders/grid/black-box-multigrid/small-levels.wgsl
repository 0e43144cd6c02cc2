// One workgroup takes the steps of a cycle on the small levels, whose vectors are all in `memory`: r first, then e.
// #include "point-pass.wgsl"
// #include "point-transfers.wgsl"
struct Params { points: u32, count: u32, omega: f32 }
// `rhs`, `source` and `destination` are places in `memory`. `start` is that of a matrix or of weights in `packed`.
struct Cells {
  size: vec3u,
  kind: u32,
  coarseSize: vec3u,
  slots: u32,
  shift: vec3u,
  start: u32,
  limit: vec3u,
  rhs: u32,
  step: vec3u,
  source: u32,
  destination: u32,
  points: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> steps: array<Cells>;
@group(0) @binding(2) var<storage> packed: array<u32>;
@group(0) @binding(3) var<storage> factor: array<f32>;
@group(0) @binding(4) var<storage> r: array<f32>;
@group(0) @binding(5) var<storage, read_write> e: array<f32>;
@group(0) @binding(6) var<storage, read_write> memory: array<f32>;

const RELAX = 0u;
const RESIDUAL = 1u;
const RESTRICT = 2u;
const PROLONG = 3u;
const LOWER = 4u;
const UPPER = 5u;
var<private> s: Cells;

fn weightWord(at: u32) -> u32 { return packed[s.start + at]; }
fn entry(list: u32, at: u32) -> f32 { return bitcast<f32>(weightWord(list * s.points + at)); }
fn coarseAt(at: u32) -> f32 { return memory[s.source + at]; }
fn valueAt(at: u32, offset: vec3i) -> f32 { return coarseAt(at); }
fn fineAt(point: vec3i) -> f32 { return coarseAt(indexOf(point, s.size, s.size.x)); }

fn resultAt(at: u32) -> f32 {
  let point = pointOf(at, s.size);
  switch (s.kind) {
    case RELAX, RESIDUAL: { return passAt(point, s.size, s.size.x, memory[s.rhs + at], params.omega, s.kind == RESIDUAL); }
    case RESTRICT: { return restricted(s, s.step, pointOf(at, s.coarseSize)); }
    case PROLONG: { return memory[s.destination + at] + prolonged(s, s.step, point); }
    case LOWER, UPPER: {
      let range = select(vec2u(0u, at + 1u), vec2u(at, s.points), s.kind == UPPER);
      var sum = 0.0;
      // Four loads at a time: one workgroup has few threads to hide their latency.
      for (var first = range.x; first < range.y; first += 4u) {
        for (var n = 0u; n < 4u; n++) {
          let j = min(first + n, range.y - 1u);
          sum += select(0.0, factor[j * s.points + at] * coarseAt(j), j == first + n);
        }
      }
      return sum;
    }
    default: { return 0.0; }
  }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(local_invocation_index) lane: u32) {
  let p = params;
  if (halted()) { return; }
  for (var at = lane; at < p.points; at += THREADS) {
    memory[at] = r[at];
    memory[p.points + at] = e[at];
  }
  for (var n = 0u; n < p.count; n++) {
    storageBarrier();
    s = steps[n];
    for (var at = lane; at < s.points; at += THREADS) { memory[s.destination + at] = resultAt(at); }
  }
  storageBarrier();
  for (var at = lane; at < p.points; at += THREADS) { e[at] = memory[p.points + at]; }
}
