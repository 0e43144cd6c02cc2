// Where there is no guess: x = Σ over the axes of the linear blend of two faces. seed-kernels.ts has their layout.
// #include "../constant-stencil/box.wgsl"
// #include "../../stopping/state.wgsl"
@group(0) @binding(1) var<storage> state: State;
@group(0) @binding(2) var<storage> faces: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> x: array<Packed4>;

fn work(thread: u32) {
  if (control.hasGuess != 0.0) { return; }
  let p = params;
  let tile = tileOf(p, thread);
  let factor = powerOfTwo(i32(faces[0].x - state.exponent));
  let steps = vec3f(max(p.size - 1u, vec3u(1u)));
  let i = 4u * tile.x + vec4u(0u, 1u, 2u, 3u);
  let inside = (i - 1u < vec4u(p.size.x - 2u)) & vec4(!THREE_D || tile.z - 1u < p.size.z - 2u);
  let yFaces = 1u + p.size.y * p.size.z;
  let zFaces = yFaces + 2u * p.strips * p.size.z;
  let y = yFaces + 2u * (tile.x + p.strips * tile.z);
  for (var j = max(tile.y, 1u); j < min(tile.y + p.rows, p.size.y - 1u); j++) {
    let row = j + p.size.y * tile.z;
    let ends = faces[1u + row];
    var value = mix(vec4f(ends.x), vec4f(ends.y), vec4f(i) / steps.x) + mix(faces[y], faces[y + 1u], f32(j) / steps.y);
    let z = zFaces + 2u * (tile.x + p.strips * j);
    if (THREE_D) { value += mix(faces[z], faces[z + 1u], f32(tile.z) / steps.z); }
    x[tile.x + p.strips * row] = pack4(real4(select(vec4f(), factor * value, inside)));
  }
}
