// Closes the air that is cut off from the outlet. No pressure could make room for what the wind or a body pushes into it.
// A union-find: cell i is node i + 1, and every node links to a lower one of its region, so the outlet stays a root.

const OUTLET = 0u;

@group(0) @binding(3) var<storage, read_write> mask: array<u32>;
@group(0) @binding(4) var<storage, read_write> links: array<atomic<u32>>;
// 1 for each row that the wind can enter.
@group(0) @binding(5) var<storage, read_write> inlet: array<f32>;

fn rootOf(cell: vec2i) -> u32 {
  return rootFrom(u32(indexOf(cell)) + 1u);
}

fn rootFrom(start: u32) -> u32 {
  var node = start;
  loop {
    let next = atomicLoad(&links[node]);
    if (next == node) {
      break;
    }
    node = next;
  }
  return node;
}

// A thread a row links each run of air to its first cell, or to the outlet.
@compute @workgroup_size(1, 8)
fn linkRows(@builtin(global_invocation_id) id: vec3u) {
  let first = id.y * u32(tunnel.cells.x);
  let end = first + u32(tunnel.cells.x);
  var run = first + 1u;
  for (var index = first; index < end; index++) {
    atomicStore(&links[index + 1u], run);
    run = select(index + 2u, run, mask[index] == AIR);
  }
  if (run <= end) {
    atomicStore(&links[run], OUTLET);
  }
}

@compute @workgroup_size(8, 8)
fn joinRows(@builtin(global_invocation_id) id: vec3u) {
  let cell = vec2i(id.xy);
  if (mask[indexOf(cell)] != AIR || mask[indexOf(cell + NORTH)] != AIR) {
    return;
  }
  var roots = vec2u(rootOf(cell), rootOf(cell + NORTH));
  while (roots.x != roots.y) {
    let low = min(roots.x, roots.y);
    // If another thread linked the higher root first, what it linked to must be joined as well.
    let earlier = atomicMin(&links[max(roots.x, roots.y)], low);
    roots = vec2u(rootFrom(earlier), rootFrom(low));
  }
}

@compute @workgroup_size(8, 8)
fn closePockets(@builtin(global_invocation_id) id: vec3u) {
  let cell = vec2i(id.xy);
  if (mask[indexOf(cell)] == AIR && rootOf(cell) != OUTLET) {
    mask[indexOf(cell)] = WALL;
  }
  if (cell.x == 0) {
    inlet[cell.y] = f32(mask[indexOf(cell)] == AIR);
  }
}
