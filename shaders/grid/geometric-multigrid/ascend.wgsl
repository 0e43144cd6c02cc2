// The sweep of descend.wgsl again, plus P·coarse, then one more red-black sweep. The result is stored in e or, with
// ADDS, added to it in Real, raising peaks[STEP].
// #include "window.wgsl"
// #include "../../vectors/peaks.wgsl"
@group(0) @binding(2) var<storage> coarse: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> e: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> peaks: array<atomic<u32>>;

fn updated(g: u32, value: vec4f) -> Packed4 {
  if (ADDS) { return pack4(quickAdd4(unpack4(e[g]), real4(value))); }
  return pack4(real4(value));
}

// Where a row ends after the thread's first group, `at` names that twice, and the later store stands.
fn putRow(at: vec2u, even: vec4f, odd: vec4f) {
  let first = updated(at.x, vec4f(even.x, odd.x, even.y, odd.y));
  e[at.y] = updated(at.y, vec4f(even.z, odd.z, even.w, odd.w));
  e[at.x] = first;
}

fn work(thread: u32) {
  let p = params;
  let band = thread / p.strips;
  let strip = thread - band * p.strips;
  let groups = windowGroups(p, strip);
  let coarseGroups = min(strip + vec3u(0u, 1u, 2u) - 1u, vec3u(p.coarseRowGroups - 1u));
  let w = columnWeights(p, strip);
  let evenShare = columnShares(8 * i32(strip) - 4, p.size.x, 1.0);
  let oddShare = 0.5 * columnShares(8 * i32(strip) - 3, p.size.x, p.edgeWeight.x);
  let kept = 1.0 - p.omega;
  let edgeRow = 1.0 / p.edgeDiagonal.y;

  // From the step before, whose rows are now j − 2 and j − 1. A `partial` sum still lacks the row below it.
  var lastCoarse = Row();
  var lastRed = Row();
  var lastPull = Row();
  var lastEvenBlack = Row();
  var partialRed = Row();
  var partialBlack = vec4f();
  var lastFinalRed = vec4f();
  var lastEvenR = vec4f();
  var lastOddR = vec4f();
  var step = vec4f();
  let first = i32(band * p.rows) + 1;
  let end = min(first + i32(p.rows), i32((p.size.y + 1u) / 2u));
  for (var row = first - LEAD; row < end; row++) {
    let j = 2 * row + 2;
    // Of rows j − 3, j − 2, j − 1 and j; then of row j + 1.
    let rowWeight = shareAt(j + vec4i(-3, -2, -1, 0), p.size.y, edgeRow);
    let oddWeight = shareAt(vec4i(j + 1), p.size.y, edgeRow).x;
    let even = loadRow(p, groups, j);
    let odd = loadRow(p, groups, j + 1);
    let at = coarseGroups + p.coarseRowGroups * min(u32(row + 1), p.size.y / 2u);
    let middle = coarse[at.y];
    let onCoarse = times(evenShare, Row(vec4f(coarse[at.x].zw, middle.xy), vec4f(middle.zw, coarse[at.z].xy)));
    let between = (0.5 * shareAt(vec4i(j - 1), p.size.y, p.edgeWeight.y).x) * (lastCoarse + onCoarse);

    // The first sweep, with the interpolated correction added to its black values in rows j − 1 and j.
    let evenRed = rowWeight.w * times(w.even, even.even);
    let oddRed = oddWeight * times(w.odd, odd.odd);
    let oddBlack = rowWeight.z * times(w.even, lastPull + p.cy * evenRed) + between;
    let evenBlack = rowWeight.w * times(w.odd, even.odd + p.cx * besideOdd(evenRed) + p.cy * (lastRed + oddRed))
      + times(oddShare, besideOdd(onCoarse));

    // The second sweep's red values in rows j − 2 and j − 1. The first sweep's were w·r, which this one needs again.
    let finalEvenRed = partialRed + (rowWeight.y * p.cy) * times(w.even, oddBlack);
    let finalOddRed = (1.0 + kept) * lastRed + kept * times(oddShare, besideOdd(between))
      + rowWeight.z * times(w.odd, p.cx * besideOdd(oddBlack) + p.cy * (lastEvenBlack + evenBlack));

    // Its black values in rows j − 3 and j − 2.
    let finalOddBlack = partialBlack + rowWeight.x * p.cy * own(w.even) * own(finalEvenRed);
    let finalEvenBlack = kept * own(lastEvenBlack) + rowWeight.y * own(w.odd)
      * (lastEvenR + p.cx * own(besideOdd(finalEvenRed)) + p.cy * (lastFinalRed + own(finalOddRed)));
    if (row >= first) {
      putRow(groups.yz + p.rowGroups * u32(j - 3), finalOddBlack, lastFinalRed);
      putRow(groups.yz + p.rowGroups * u32(j - 2), own(finalEvenRed), finalEvenBlack);
      if (ADDS) {
        step = max(max(step, max(abs(finalOddBlack), abs(lastFinalRed))), max(abs(own(finalEvenRed)), abs(finalEvenBlack)));
      }
    }

    partialRed = (1.0 + kept) * evenRed + kept * onCoarse
      + rowWeight.w * times(w.even, p.cx * besideEven(evenBlack) + p.cy * oddBlack);
    partialBlack = kept * own(oddBlack) + rowWeight.z * own(w.even)
      * (lastOddR + p.cx * own(besideEven(finalOddRed)) + p.cy * own(finalEvenRed));
    lastCoarse = onCoarse;
    lastRed = oddRed;
    lastPull = odd.even + p.cx * besideEven(oddRed) + p.cy * evenRed;
    lastEvenBlack = evenBlack;
    lastFinalRed = own(finalOddRed);
    lastEvenR = own(even.odd);
    lastOddR = own(odd.even);
  }
  if (ADDS) { raisePeak(STEP, step); }
}
