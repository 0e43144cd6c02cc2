// The regions in which nothing leaks, by a lock-free union-find (after Komura, 2015), in three stages for any mask.
// A label is a padded index plus 1, and 0 is the ground. Parents only ever fall, so a root is its set's least label.
// A thread takes 32 points of a row, as the bits of a word.
// #include "facts.wgsl"
// #include "../../backend/gpu/each-thread.wgsl"
struct Params { size: vec3u, pitch: u32, periodic: u32, threads: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> facts: array<atomic<u32>>;
@group(0) @binding(2) var<storage> rowScale: array<u32>;
@group(0) @binding(3) var<storage> leak: array<Real>;
@group(0) @binding(4) var<storage, read_write> labels: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> roots: array<u32>;

fn isUnknown(at: u32) -> bool { return extractBits(rowScale[at >> 2u], 8u * (at & 3u), 8u) != 0u; }

fn unknownsFrom(first: u32, count: u32) -> u32 {
  var bits = 0u;
  for (var n = 0u; n < count; n += 4u) {
    let scales = (vec4u(rowScale[(first + n) >> 2u]) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u);
    bits |= dot(min(scales, vec4u(1u)), vec4u(1u, 2u, 4u, 8u)) << n;
  }
  return bits;
}

fn parentOf(label: u32) -> u32 {
  if (label == 0u) { return 0u; }
  return atomicLoad(&labels[label - 1u]);
}

// It halves the path on its way.
fn rootOf(start: u32) -> u32 {
  var label = start;
  for (var parent = parentOf(label); parent != label; parent = parentOf(label)) {
    let above = parentOf(parent);
    if (above != parent) { atomicMin(&labels[label - 1u], above); }
    label = above;
  }
  return label;
}

// If another thread has hooked the root first, what it was hooked to remains to be joined.
fn join(at: u32, other: u32) {
  var pair = vec2u(at, other) + 1u;
  while (pair.x != pair.y) {
    let found = vec2u(rootOf(pair.x), rootOf(pair.y));
    let upper = max(found.x, found.y);
    pair = vec2u(min(found.x, found.y));
    if (upper == pair.x) { break; }
    let before = atomicMin(&labels[upper - 1u], pair.x);
    if (before != upper) { pair.y = before; }
  }
}

fn runStarts(bits: u32) -> u32 { return bits & ~(bits << 1u); }

fn work(thread: u32) {
  let p = params;
  let segments = (p.size.x + 31u) / 32u;
  let row = thread / segments;
  let point = vec3u(32u * (thread % segments), row % p.size.y, row / p.size.y);
  let first = point.x + p.pitch * row;
  let count = min(32u, p.size.x - point.x);
  let own = unknownsFrom(first, count);
  if (STAGE == 0) {
    // Each point under the start of its run, and that under the ground if the run leaks.
    var run = 0u;
    for (var at = first; at < first + count; at++) {
      run = select(0u, select(run, at + 1u, run == 0u), extractBits(own, at - first, 1u) == 1u);
      atomicStore(&labels[at], run);
      if (high(leak[at]) > 0.0) { atomicStore(&labels[run - 1u], 0u); }
    }
  } else if (STAGE == 1) {
    // One union for each stretch along which two runs touch.
    let strides = vec3u(1u, p.pitch, p.pitch * p.size.y);
    for (var axis = 0u; axis < 3u; axis++) {
      let last = select(point[axis], point.x + count - 1u, axis == 0u) + 1u == p.size[axis];
      if (last && extractBits(p.periodic, 2u * axis, 1u) == 0u) { continue; }
      let step = strides[axis] * select(1u, 1u - p.size[axis], last);
      var touching = u32(isUnknown(first + count - 1u + step)) << (count - 1u);
      if (axis > 0u) { touching = unknownsFrom(first + step, count); }
      for (var rest = runStarts(own & touching); rest != 0u; rest &= rest - 1u) {
        let at = first + firstTrailingBit(rest);
        join(at, at + step);
      }
    }
  } else {
    // Each point under its root, and the roots in a list.
    for (var rest = runStarts(own); rest != 0u; rest &= rest - 1u) {
      let start = firstTrailingBit(rest);
      let root = rootOf(first + start + 1u);
      if (root == first + start + 1u) { roots[atomicAdd(&facts[REGIONS], 1u)] = root; }
      for (var n = start; n < count && extractBits(own, n, 1u) == 1u; n++) { atomicStore(&labels[first + n], root); }
    }
  }
}
