// The conductances between unknowns.
// #include "conductance.wgsl"
@group(0) @binding(5) var<storage, read_write> alongX: array<Real>;
@group(0) @binding(6) var<storage, read_write> alongY: array<Real>;
@group(0) @binding(7) var<storage, read_write> alongZ: array<Real>;

fn linkAlong(axis: u32, index: u32, point: vec3u, unit: i32) -> Real {
  let side = 2u * axis + 1u;
  let other = beside(side, index, sidesAt(point));
  let apart = (edgesAt(sidesAt(point)) & (1u << side)) | kinds[index] | kinds[other];
  return choose(conductance(harmonicMean(index, other), axis, halvesAt(point), unit), Real(), apart != 0u);
}

fn work(thread: u32) {
  let unit = unitExponent();
  let range = groupsOf(thread);
  for (var index = range.x; index < range.y; index += 64u) {
    let point = pointOf(index, params.size.x);
    let at = dot(point, stridesOf(params.pitch));
    alongX[at] = linkAlong(0u, index, point, unit);
    if (DIMENSIONS > 1) { alongY[at] = linkAlong(1u, index, point, unit); }
    if (DIMENSIONS > 2) { alongZ[at] = linkAlong(2u, index, point, unit); }
  }
}
