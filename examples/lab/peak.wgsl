// max|u|, which scales the colours. The bits of floats that are not negative sort as integers do.
@group(0) @binding(3) var<storage, read_write> peak: atomic<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  var largest = 0.0;
  for (var row = 0; row < view.size; row++) {
    largest = max(largest, abs(potential[indexOf(vec2i(i32(id.x), row))]));
  }
  atomicMax(&peak, bitcast<u32>(largest));
}
