// What descend-tile.wgsl made of e, read or swept again, plus P·coarse, then red-black sweeps. The result is stored in
// e or, with params.adds, added to it in Real, raising peaks[STEP].
// #include "tile.wgsl"
// #include "../../vectors/peaks.wgsl"
@group(0) @binding(4) var<storage> coarse: array<f32>;
@group(0) @binding(5) var<storage, read_write> e: array<Real>;
@group(0) @binding(6) var<storage, read_write> peaks: array<atomic<u32>>;

var<workgroup> peak: atomic<u32>;

fn work(tile: Box, lane: i32) {
  sweep(tile, params.after, params.before, true, lane);
  let box = around(tile, params.after);
  for (var n = lane; n < countOf(box); n += LANES) {
    let at = pointOf(box, n);
    var value = correctionAt(at);
    if (params.starts != 0u) { value = start[indexOf(at)]; }
    setCorrection(at, value + prolongedAt(at));
  }
  workgroupBarrier();
  sweep(tile, 0, params.after, false, lane);
  var step = 0.0;
  for (var n = lane; n < countOf(tile); n += LANES) {
    let at = pointOf(tile, n);
    var sum = real(correctionAt(at));
    step = max(step, abs(high(sum)));
    if (params.adds != 0u) { sum = quickAdd(e[indexOf(at)], sum); }
    e[indexOf(at)] = sum;
  }
  if (params.adds == 0u) { return; }
  atomicMax(&peak, bitcast<u32>(step));
  workgroupBarrier();
  if (lane == 0) { raiseBits(STEP, atomicLoad(&peak)); }
}
