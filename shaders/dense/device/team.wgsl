// A team is a workgroup. See each-team.wgsl.
const TEAM = u32(LANES);

var<workgroup> teamSums: array<Packed4, TEAM>;
var<workgroup> teamPeaks: array<Peak, TEAM>;

fn itemOf(group: u32, lane: u32) -> u32 { return group; }

// Orders the members' loads and stores in the buffer.
fn meet() { storageBarrier(); }

fn teamSum(share: Real4, member: u32) -> Real4 {
  teamSums[member] = pack4(share);
  for (var reach = TEAM / 2u; reach > 0u; reach /= 2u) {
    workgroupBarrier();
    if (member < reach) { teamSums[member] = pack4(add4(unpack4(teamSums[member]), unpack4(teamSums[member + reach]))); }
  }
  return unpack4(workgroupUniformLoad(&teamSums[0]));
}

fn teamPeak(own: Peak, member: u32) -> Peak {
  teamPeaks[member] = own;
  for (var reach = TEAM / 2u; reach > 0u; reach /= 2u) {
    workgroupBarrier();
    if (member < reach) { teamPeaks[member] = higher(teamPeaks[member], teamPeaks[member + reach]); }
  }
  return workgroupUniformLoad(&teamPeaks[0]);
}
