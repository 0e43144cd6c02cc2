// A team is one thread, and the shader has no barrier. See each-team.wgsl.
const TEAM = 1u;
fn itemOf(group: u32, lane: u32) -> u32 { return group * LANES + lane; }
fn meet() {}
fn teamSum(share: Real4, member: u32) -> Real4 { return share; }
fn teamPeak(own: Peak, member: u32) -> Peak { return own; }
