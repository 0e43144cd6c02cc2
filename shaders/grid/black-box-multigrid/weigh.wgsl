// The interpolation's weights, by the rule of src/grid/black-box-multigrid/interpolation.ts, which gives the reasons.
// One dispatch finds the diagonal, and then one each the edges, faces and centres. A cell adds to words whose other
// halves its neighbours are reading, hence the atomics.
// #include "each-cell.wgsl"
// #include "stored.wgsl"
@group(0) @binding(6) var<storage, read_write> diagonal: array<f32>;
@group(0) @binding(7) var<storage, read_write> weights: array<atomic<u32>>;

const WHOLE = 32768.0;

fn weightAt(cell: u32, slot: u32) -> f32 {
  return f32((atomicLoad(&weights[cell * CELL_WORDS + slot / 2u]) >> (16u * (slot % 2u))) & 65535u);
}

fn setWeight(cell: u32, slot: u32, weight: f32) {
  let word = &weights[cell * CELL_WORDS + slot / 2u];
  atomicStore(word, atomicLoad(word) | (u32(weight) << (16u * (slot % 2u))));
}

// A path's conductance, and its strength.
fn path(first: f32, onward: f32) -> vec2f { return vec2f(first, max(0.0, min(first, onward))); }

// The same for all the paths to a neighbour.
fn collapse(paths: vec2f, own: f32, theirs: f32, isCorner: bool) -> vec2f {
  let collapsed = max(0.0, paths.x);
  let weak = WEAK * min(own, theirs);
  let share = select(paths.y / weak, 1.0, paths.y >= weak);
  return vec2f(collapsed, select(select(0.0, collapsed, isCorner), paths.y * (share * share) * (share * share), weak > 1e-37));
}

// The share of the point's equation that does not leak.
fn kept(coupling: f32, own: f32, loss: f32) -> f32 {
  let leaked = max(0.0, loss);
  return select(max(0.0, 1.0 - leaked / own), coupling / (coupling + leaked), coupling > NEGLIGIBLE * own);
}

// The weights up to a corner, rounded. With no path to follow, they are `even`.
fn runningWeight(sum: f32, total: f32, even: f32, share: f32) -> f32 {
  return floor(share * select(even * WHOLE, sum / total, total > 1e-35) + 0.5);
}
