// Red-black sweeps on e, then coarse = R·(r − A·e). With params.stores, e is kept for ascend-tile.wgsl.
// #include "tile.wgsl"
@group(0) @binding(4) var<storage, read_write> coarse: array<f32>;
@group(0) @binding(5) var<storage, read_write> smoothed: array<f32>;

fn work(tile: Box, lane: i32) {
  // A tile begins on a coarse point, which weighs the residual before it too.
  let weighed = Box(tile.low - 1, tile.high);
  if (params.starts != 0u) {
    let box = around(weighed, params.before + 1);
    for (var n = lane; n < countOf(box); n += LANES) {
      let at = pointOf(box, n);
      setCorrection(at, start[indexOf(at)]);
    }
    workgroupBarrier();
  }
  sweep(weighed, 1, params.before, params.starts == 0u, lane);
  for (var n = lane; params.stores != 0u && n < countOf(tile); n += LANES) {
    let at = pointOf(tile, n);
    smoothed[indexOf(at)] = correctionAt(at);
  }
  let below = coarsened(tile);
  for (var n = lane; n < countOf(below); n += LANES) {
    let at = pointOf(below, n);
    coarse[dot(at, level.coarseStrides)] = restrictedAt(at);
  }
}
