// A workgroup adds its 64 threads' shares of a reduction, in a fixed order. See src/vectors/sum-kernels.ts.
var<workgroup> laneShares: array<Real4, 64>;

fn leaveShares(thread: u32, shares: Real4) { laneShares[thread & 63u] = shares; }

fn sumOfEight(first: u32, stride: u32) -> Real4 {
  var sum = laneShares[first];
  for (var n = 1u; n < 8u; n++) { sum = add4(sum, laneShares[first + n * stride]); }
  return sum;
}

fn endThread(thread: u32) {
  let lane = thread & 63u;
  workgroupBarrier();
  if (lane < 8u) { laneShares[lane] = sumOfEight(lane, 8u); }
  workgroupBarrier();
  if (lane == 0u && thread < params.threads) { storeShares(thread / 64u, sumOfEight(0u, 1u)); }
}
