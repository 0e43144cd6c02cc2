// coarse = R·(r − A·e), where e is one red-black sweep from zero. It is never stored: ascend.wgsl computes it again.
// A sweep sets e = w·t, where t is r plus the neighbours' pull, and so leaves (1 − ω)·t of the residual there.
// #include "window.wgsl"
@group(0) @binding(2) var<storage, read_write> coarse: array<vec4f>;

fn work(thread: u32) {
  let p = params;
  let band = thread / p.strips;
  let strip = thread - band * p.strips;
  let groups = windowGroups(p, strip);
  let w = columnWeights(p, strip);
  let oddShare = columnShares(8 * i32(strip) - 3, p.size.x, p.edgeWeight.x);
  let normalise = own(columnShares(8 * i32(strip) - 4, p.size.x, 1.0)) / 16.0;
  let left = 1.0 - p.omega;
  let edgeRow = 1.0 / p.edgeDiagonal.y;

  // What is known so far of the odd row before the pair: its red e, its black t and its red residual.
  var lastRed = Row();
  var lastPull = Row();
  var lastResidual = Row();
  var pending = vec4f();
  let first = i32(band * p.rows) + 1;
  let end = min(first + i32(p.rows), i32(p.size.y / 2u));
  for (var row = first - LEAD; row < end; row++) {
    let j = 2 * row + 2;
    let rows = j + vec4i(-1, 0, 1, 0);
    let rowWeight = shareAt(rows, p.size.y, edgeRow);
    let even = loadRow(p, groups, j);
    let odd = loadRow(p, groups, j + 1);
    let evenRed = rowWeight.y * times(w.even, even.even);
    let oddRed = rowWeight.z * times(w.odd, odd.odd);

    let pull = lastPull + p.cy * evenRed;
    let lastBlack = rowWeight.x * times(w.even, pull);
    let evenPull = even.odd + p.cx * besideOdd(evenRed) + p.cy * (lastRed + oddRed);
    let evenBlack = rowWeight.y * times(w.odd, evenPull);

    // Full weighting: 4 for the coarse point itself, 2 for its black neighbours and 1 for the red corners.
    let corners = lastResidual + p.cx * besideOdd(lastBlack) + p.cy * evenBlack;
    let between = shareAt(rows, p.size.y, p.edgeWeight.y).x
      * (2.0 * left * own(pull) + own(besideEven(times(oddShare, corners))));
    let toBoth = between + 4.0 * p.cy * own(lastBlack);
    if (row >= first) { coarse[strip + p.coarseRowGroups * u32(row)] = normalise * (pending + toBoth); }
    pending = toBoth + 4.0 * (left * own(even.even) + p.cx * own(besideEven(evenBlack)))
      + 2.0 * left * own(besideEven(times(oddShare, evenPull)));

    lastRed = oddRed;
    lastPull = odd.even + p.cx * besideEven(oddRed) + p.cy * evenRed;
    lastResidual = left * odd.odd + p.cy * evenBlack;
  }
}
