// The entry point of a kernel whose threads work alone: it defines work(thread) and has `threads` in its Params.
// A whole workgroup calls endThread, which does nothing unless the launch has an `ending`.
@compute @workgroup_size(64)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let thread = 64u * workgroupIndex(id, count) + lane;
  if (halted()) { return; }
  if (thread < params.threads) { work(thread); }
  endThread(thread);
}
