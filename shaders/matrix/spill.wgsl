// y = B·x for one stage B of the tree that sums what long rows spilled.
// #include "slices.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(4) var<storage, read_write> y: array<Packed4>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    let entries = entriesOf(g);
    var sum = Real4();
    for (var at = entries.x; at < entries.y; at += SLICE_GROUPS) {
      sum = add4(sum, mul4(unpack4(values[at]), gather(indices[at])));
    }
    y[g] = pack4(sum);
  }
}
