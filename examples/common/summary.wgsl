// Reduces a field to (minimum, maximum, mean square, 0): `gather` leaves a summary a thread, and `finish` joins them.

const GROUP = 64u;
const THREADS = 1024u;
const EMPTY = vec4f(3e38, -3e38, 0.0, 0.0);

@group(0) @binding(0) var<storage> field: array<f32>;
@group(0) @binding(1) var<storage, read_write> partials: array<vec4f, THREADS>;
@group(0) @binding(2) var<storage, read_write> summary: vec4f;

var<workgroup> joined: array<vec4f, GROUP>;

fn join(a: vec4f, b: vec4f) -> vec4f {
  return vec4f(min(a.x, b.x), max(a.y, b.y), a.z + b.z, 0.0);
}

@compute @workgroup_size(GROUP)
fn gather(@builtin(global_invocation_id) id: vec3u) {
  let count = arrayLength(&field);
  var own = EMPTY;
  for (var i = id.x; i < count; i += THREADS) {
    let value = field[i];
    own = join(own, vec4f(value, value, value * value, 0.0));
  }
  partials[id.x] = vec4f(own.xy, own.z / f32(count), 0.0);
}

@compute @workgroup_size(GROUP)
fn finish(@builtin(local_invocation_index) thread: u32) {
  var own = EMPTY;
  for (var i = thread; i < THREADS; i += GROUP) {
    own = join(own, partials[i]);
  }
  joined[thread] = own;
  workgroupBarrier();
  if (thread == 0u) {
    for (var i = 1u; i < GROUP; i++) {
      own = join(own, joined[i]);
    }
    summary = own;
  }
}
