// The faces of src/grid/geometric-multigrid/seed-kernels.ts, in its layout, from held values that are on the device.
// #include "facts.wgsl"
// #include "../../backend/gpu/each-thread.wgsl"
struct Params { size: vec3u, pitch: u32, threads: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> facts: array<u32>;
@group(0) @binding(2) var<storage> held: array<Real>;
@group(0) @binding(3) var<storage, read_write> faces: array<f32>;

fn exponent() -> i32 { return exponentOf(bitcast<f32>(facts[HELD_PEAK])); }

fn heldAt(i: u32, row: u32) -> f32 { return high(held[i + params.size.x * row]) * powerOfTwo(-exponent()); }

// What the blend along x leaves unmatched.
fn leftByX(i: u32, row: u32) -> f32 {
  let last = params.size.x - 1u;
  return heldAt(i, row) - mix(heldAt(0u, row), heldAt(last, row), f32(i) / f32(last));
}

fn work(slot: u32) {
  let n = params.size;
  let yFaces = 4u + 4u * n.y * n.z;
  if (slot < yFaces) {
    faces[slot] = select(heldAt((slot & 1u) * (n.x - 1u), max(slot / 4u, 1u) - 1u), f32(exponent()), slot < 4u);
    return;
  }
  let line = (slot - yFaces) / (2u * params.pitch);
  let along = (slot - yFaces) % (2u * params.pitch);
  let i = min(4u * (along / 8u) + (along & 3u), n.x - 1u);
  let upper = (along >> 2u) & 1u;
  if (line < n.z) {
    faces[slot] = leftByX(i, upper * (n.y - 1u) + n.y * line);
  } else {
    let j = line - n.z;
    let plane = n.y * upper * (n.z - 1u);
    faces[slot] = leftByX(i, plane + j) - mix(leftByX(i, plane), leftByX(i, plane + n.y - 1u), f32(j) / f32(n.y - 1u));
  }
}
