// coarse = Pᵀ·fine. Along each halved axis a coarse point gathers its own fine point, the next one, and the previous
// one, whose weight the previous cell lists.
// #include "cells.wgsl"
@group(0) @binding(2) var<storage> fine: array<f32>;
@group(0) @binding(3) var<storage, read_write> coarse: array<f32>;

fn gatherLine(slot: u32, cell: u32, at: u32, x: Axis) -> f32 {
  var sum = weight(cell, slot) * fine[at];
  if (STEP_X > 1) {
    sum += weight(cell, slot + 1u) * fine[at + x.fineMoves.x];
    sum += weight(cell + x.coarseMoves.y, slot + 2u) * fine[at + x.fineMoves.y];
  }
  return sum;
}

fn gatherPlane(slot: u32, cell: u32, at: u32, x: Axis, y: Axis) -> f32 {
  var sum = gatherLine(slot, cell, at, x);
  if (STEP_Y > 1) {
    sum += gatherLine(slot + SLOT_Y, cell, at + y.fineMoves.x, x);
    sum += gatherLine(slot + 2u * SLOT_Y, cell + y.coarseMoves.y, at + y.fineMoves.y, x);
  }
  return sum;
}

fn transfer(x: Axis, y: Axis, z: Axis, adds: bool) {
  let cell = x.coarse + y.coarse + z.coarse;
  let at = x.fine + y.fine + z.fine;
  var sum = gatherPlane(0u, cell, at, x, y);
  if (STEP_Z > 1) {
    sum += gatherPlane(SLOT_Z, cell, at + z.fineMoves.x, x, y);
    sum += gatherPlane(2u * SLOT_Z, cell + z.coarseMoves.y, at + z.fineMoves.y, x, y);
  }
  coarse[cell] = sum;
}
