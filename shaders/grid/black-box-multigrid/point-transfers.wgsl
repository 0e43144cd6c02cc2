// P and Pᵀ at one point, with the weights of cells.wgsl. The kernel defines Cells, weightWord, fineAt and coarseAt.
// #include "indices.wgsl"
fn cellIndex(c: Cells, cell: vec3i) -> u32 { return indexOf(cell, c.coarseSize, c.coarseSize.x); }

fn finePoint(c: Cells, step: vec3u, cell: vec3u) -> vec3u { return min(max(step * cell, c.shift) - c.shift, c.limit); }

fn weight(c: Cells, step: vec3u, cell: vec3i, digits: vec3u) -> f32 {
  let base = 2u * step - 1u;
  let slot = digits.x + base.x * (digits.y + base.y * digits.z);
  return f32((weightWord(cellIndex(c, cell) * (c.slots / 2u) + slot / 2u) >> (16u * (slot % 2u))) & 65535u) * 0x1p-15f;
}

fn restricted(c: Cells, step: vec3u, cell: vec3u) -> f32 {
  let base = 2u * step - 1u;
  var sum = 0.0;
  for (var slot = 0u; slot < base.x * base.y * base.z; slot++) {
    let digits = pointOf(slot, base);
    let back = vec3i(digits / 2u);
    sum += weight(c, step, vec3i(cell) - back, digits) * fineAt(vec3i(finePoint(c, step, cell) + digits) - 3 * back);
  }
  return sum;
}

fn prolonged(c: Cells, step: vec3u, point: vec3u) -> f32 {
  let cell = select((point + c.shift) / step, c.coarseSize - 1u, point == c.limit);
  let middle = point - finePoint(c, step, cell);
  var sum = 0.0;
  for (var n = 0u; n < step.x * step.y * step.z; n++) {
    // Every corner is loaded, so that neighbouring threads keep together.
    let corner = pointOf(n, step);
    let term = weight(c, step, vec3i(cell), middle + corner) * coarseAt(cellIndex(c, vec3i(cell + corner)));
    sum += select(0.0, term, all(corner <= middle));
  }
  return sum;
}
