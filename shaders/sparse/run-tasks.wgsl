// Runs the tasks of one level with a thread each, or those of several levels in order with a single thread.
// #include "../backend/gpu/each-thread.wgsl"
// #include "task.wgsl"
struct Params { threads: u32, firstTask: u32, endTask: u32 }
@group(0) @binding(0) var<uniform> params: Params;

fn work(thread: u32) {
  let p = params;
  for (var task = p.firstTask + thread; task < p.endTask; task += p.threads) { runTask(task); }
}
