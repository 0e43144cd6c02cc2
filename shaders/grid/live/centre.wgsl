// Takes its region's mean from each value: times the point's volume, unless the tallies were made params.byVolume.
// #include "regions.wgsl"
@group(0) @binding(2) var<storage> labels: array<vec4u>;
@group(0) @binding(3) var<storage> rowScale: array<u32>;
@group(0) @binding(4) var<storage> means: array<Real>;
@group(0) @binding(5) var<storage, read_write> values: array<Packed4>;

fn meansAt(at: vec4u) -> Real4 { return join4(means[at.x], means[at.y], means[at.z], means[at.w]); }

fn work(thread: u32) {
  if (facts[REGIONS] == 0u) { return; }
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    let label = labels[g];
    let at = 3u * ((max(label, vec4u(1u)) - 1u) >> vec4u(1u));
    let volumes = select(volumesOf(unpackRowScale(rowScale[g])), vec4f(1.0), params.byVolume != 0u);
    let before = unpack4(values[g]);
    var value = sub4(before, scale4(meansAt(at), volumes));
    if (CLEARS) { value = masked4(value, maskOf(high4(meansAt(at + 2u)) == vec4f())); }
    values[g] = pack4(choose4(before, value, label != vec4u()));
  }
}
