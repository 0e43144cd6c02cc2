// The solver leaves 0 in a solid cell, which is a poor first guess once a body has moved off it. Such a cell takes the
// mean pressure of the nearest old air along each axis.

const REACH = 8;

@group(0) @binding(3) var<storage> lastMask: array<u32>;
@group(0) @binding(4) var<storage, read_write> pressure: array<f32>;

// (pressure, 1), or (0, 0) if there is no such air.
fn nearestAir(cell: vec2i, direction: vec2i) -> vec2f {
  for (var steps = 1; steps <= REACH; steps++) {
    let index = indexOf(cell + steps * direction);
    if (closed[index] != AIR) {
      break;
    }
    if (lastMask[index] == AIR) {
      return vec2f(pressure[index], 1.0);
    }
  }
  return vec2f(0.0);
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let cell = vec2i(id.xy);
  if (closed[indexOf(cell)] == AIR && lastMask[indexOf(cell)] != AIR) {
    let sum = nearestAir(cell, EAST) + nearestAir(cell, -EAST) + nearestAir(cell, NORTH) + nearestAir(cell, -NORTH);
    pressure[indexOf(cell)] = sum.x / max(sum.y, 1.0);
  }
}
