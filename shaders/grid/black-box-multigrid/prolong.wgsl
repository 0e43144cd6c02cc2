// fine = P·coarse, plus with params.adds its own values, or with MOVES those of `source`. A cell finds all the fine
// points that it owns, x fastest.
// #include "cells.wgsl"
@group(0) @binding(2) var<storage> coarse: array<f32>;
@group(0) @binding(3) var<storage, read_write> fine: array<f32>;
@group(0) @binding(4) var<storage> source: array<f32>;

fn spreadLine(slot: u32, cell: u32, corner: u32, x: Axis) -> vec2f {
  let lower = coarse[corner];
  var values = vec2f(weight(cell, slot) * lower, 0.0);
  if (STEP_X > 1) {
    values.y = weight(cell, slot + 1u) * lower + weight(cell, slot + 2u) * coarse[corner + x.coarseMoves.x];
  }
  return values;
}

fn spreadPlane(slot: u32, cell: u32, corner: u32, x: Axis, y: Axis) -> vec4f {
  var middle = vec2f();
  if (STEP_Y > 1) {
    middle = spreadLine(slot + SLOT_Y, cell, corner, x);
    middle += spreadLine(slot + 2u * SLOT_Y, cell, corner + y.coarseMoves.x, x);
  }
  return vec4f(spreadLine(slot, cell, corner, x), middle);
}

fn store(at: u32, value: f32, adds: bool) {
  if (MOVES) { fine[at] = source[at] + value; } else { fine[at] = select(0.0, fine[at], adds) + value; }
}

fn storeLine(at: u32, values: vec2f, x: Axis, adds: bool) {
  store(at, values.x, adds);
  if (STEP_X > 1 && x.hasMiddle) { store(at + x.fineMoves.x, values.y, adds); }
}

fn storePlane(at: u32, values: vec4f, x: Axis, y: Axis, adds: bool) {
  storeLine(at, values.xy, x, adds);
  if (STEP_Y > 1 && y.hasMiddle) { storeLine(at + y.fineMoves.x, values.zw, x, adds); }
}

fn transfer(x: Axis, y: Axis, z: Axis, adds: bool) {
  let cell = x.coarse + y.coarse + z.coarse;
  let at = x.fine + y.fine + z.fine;
  storePlane(at, spreadPlane(0u, cell, cell, x, y), x, y, adds);
  if (STEP_Z > 1 && z.hasMiddle) {
    let upper = spreadPlane(2u * SLOT_Z, cell, cell + z.coarseMoves.x, x, y);
    storePlane(at + z.fineMoves.x, spreadPlane(SLOT_Z, cell, cell, x, y) + upper, x, y, adds);
  }
}
