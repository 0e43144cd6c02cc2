// The entry point of a kernel that gives each of params.items to a team: it defines work(item, member). The launch puts
// team.wgsl before it, where a team is a workgroup, or alone.wgsl, where it is one thread.
// #include "view.wgsl"

// A magnitude, as its two words, and where it was found.
struct Peak { upper: f32, lower: f32, place: u32 }

fn peakAt(value: Real, place: u32) -> Peak { return Peak(abs(high(value)), sign(high(value)) * low(value), place); }

// Of equal magnitudes the first wins, as in LAPACK.
fn higher(a: Peak, b: Peak) -> Peak {
  let tied = b.upper == a.upper && (b.lower > a.lower || (b.lower == a.lower && b.place < a.place));
  if (b.upper > a.upper || tied) { return b; }
  return a;
}

@compute @workgroup_size(LANES)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let item = itemOf(workgroupIndex(id, count), lane);
  if (item < params.items && !halted()) { work(item, lane % TEAM); }
}
