// What the kernels share that give a team one panel of each matrix.
// #include "each-team.wgsl"
@group(0) @binding(1) var<storage, read_write> matrices: array<Real>;

// A team covers a block with this many neighbouring members along each row.
const ACROSS = min(TEAM, 16u);
const DOWN = TEAM / ACROSS;

// The largest of the entries from `first` up to `end` of a run that has entry i at start + i·step.
fn findPeak(start: u32, step: u32, first: u32, end: u32, member: u32) -> Peak {
  var peak = Peak(0.0, 0.0, first);
  for (var i = first + member; i < end; i += TEAM) { peak = higher(peak, peakAt(matrices[start + i * step], i)); }
  return teamPeak(peak, member);
}

fn exchange(first: u32, second: u32, step: u32, count: u32, member: u32) {
  meet();
  for (var i = member; i < count && first != second; i += TEAM) {
    let held = matrices[first + i * step];
    matrices[first + i * step] = matrices[second + i * step];
    matrices[second + i * step] = held;
  }
  meet();
}

// Of a positive number. WGSL's own root is a few ulp off, which Newton's steps mend.
fn squareRoot(square: Real) -> Real {
  var root = real(sqrt(high(square)));
  for (var step = 0; step < select(1, 2, DF64); step++) {
    root = add(root, real(high(sub(square, mul(root, root))) / (2.0 * high(root))));
  }
  return root;
}
