// Runs several narrow levels in one workgroup, with a barrier in place of a dispatch between them.
// #include "task.wgsl"
struct Params { firstLevel: u32, endLevel: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(7) var<storage> levels: array<u32>;

@compute @workgroup_size(LANES)
fn main(@builtin(local_invocation_index) lane: u32) {
  if (halted()) { return; }
  let p = params;
  for (var level = p.firstLevel; level < p.endLevel; level++) {
    let end = levels[level + 1u];
    for (var task = levels[level] + lane; task < end; task += u32(LANES)) { runTask(task); }
    storageBarrier();
  }
}
