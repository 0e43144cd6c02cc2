// Each thread stores its own share of a reduction, with no barrier. See src/vectors/sum-kernels.ts.
fn leaveShares(thread: u32, shares: Real4) { storeShares(thread, shares); }

fn endThread(thread: u32) {}
