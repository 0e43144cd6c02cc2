// A stage of a solve, with params.team neighbouring threads for each sum: a power of two, up to the workgroup.
// #include "sum.wgsl"
struct Params { first: u32, count: u32, team: u32 }
@group(0) @binding(0) var<uniform> params: Params;

var<workgroup> shares: array<Real, 64>;

@compute @workgroup_size(64)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  if (halted()) { return; }
  let p = params;
  let index = (64u * workgroupIndex(id, groups) + lane) / p.team;
  let member = lane % p.team;
  var sum = vec4u();
  if (index < p.count) { sum = sums[p.first + index]; }
  shares[lane] = shareOfSum(sum, member, p.team);
  // A sum may read the slot that it replaces.
  storageBarrier();
  for (var half = p.team / 2u; half > 0u; half /= 2u) {
    workgroupBarrier();
    if (member < half) { shares[lane] = add(shares[lane], shares[lane + half]); }
  }
  if (member == 0u && index < p.count) { slots[sum.x] = shares[lane]; }
}
