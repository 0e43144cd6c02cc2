// Sums `partials: array<Real>` in one workgroup of 64, in a fixed order. Every lane calls it and gets the total.
var<workgroup> laneTotals: array<Real, 64>;

// Part `part` of `parts` that the threads of a reduction left side by side, params.count of each.
fn totalOf(lane: u32, part: u32, parts: u32) -> Real {
  let count = params.count;
  var sum = Real();
  // Runs of 16 terms keep the rounding error near that of a pairwise sum.
  for (var start = lane; start < count; start += 1024u) {
    var run = Real();
    for (var i = start; i < min(count, start + 1024u); i += 64u) { run = add(run, partials[i * parts + part]); }
    sum = add(sum, run);
  }
  workgroupBarrier();
  laneTotals[lane] = sum;
  for (var half = 32u; half > 0u; half /= 2u) {
    workgroupBarrier();
    if (lane < half) { laneTotals[lane] = add(laneTotals[lane], laneTotals[lane + half]); }
  }
  workgroupBarrier();
  return laneTotals[0];
}
