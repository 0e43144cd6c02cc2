// The ending of a kernel in which SHARES neighbouring threads make one tally: a sum in lane 0, a maximum in lane 1.
var<workgroup> laneShares: array<Real4, 64>;

fn leaveShares(thread: u32, shares: Real4) { laneShares[thread & 63u] = shares; }

fn endThread(thread: u32) {
  workgroupBarrier();
  if (thread % SHARES != 0u || thread >= params.threads) { return; }
  var sum = Real();
  var peak = 0.0;
  for (var n = 0u; n < SHARES; n++) {
    let shares = laneShares[(thread & 63u) + n];
    sum = add(sum, lane0(shares));
    peak = max(peak, high4(shares).y);
  }
  storeShares(thread / SHARES, join4(sum, real(peak), Real(), Real()));
}
