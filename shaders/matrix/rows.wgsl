// Four rows of A·x, from the body of a sliced matrix and the sums of what its long rows spilled.
// #include "slices.wgsl"
@group(0) @binding(4) var<storage> spilled: array<Real>;

struct Rows { x: Real4, product: Real4 }

fn multiplyRows(group: u32, size: u32) -> Rows {
  let entries = entriesOf(group);
  let rows = 4u * group + vec4u(0u, 1u, 2u, 3u);
  let own = gather(rows);
  var sum = Real4();
  for (var at = entries.x + SLICE_GROUPS; at < entries.y; at += SLICE_GROUPS) {
    var other = gather(indices[at]);
    if (ANCHORED) { other = sub4(other, own); }
    sum = add4(sum, mul4(unpack4(values[at]), other));
  }
  if (SPILLS) {
    let sums = indices[entries.x];
    sum = add4(sum, join4(spilled[sums.x], spilled[sums.y], spilled[sums.z], spilled[sums.w]));
  }
  sum = add4(sum, mul4(unpack4(values[entries.x]), own));
  return Rows(own, choose4(Real4(), sum, rows < vec4u(size)));
}
