// Adds the values, times their volumes if params.byVolume, to their regions' tallies. A thread sums while it stays in one region.
// #include "regions.wgsl"
@group(0) @binding(2) var<storage> labels: array<vec4u>;
@group(0) @binding(3) var<storage> rowScale: array<u32>;
@group(0) @binding(4) var<storage> values: array<Packed4>;
@group(0) @binding(5) var<storage, read_write> tallies: array<atomic<u32>>;

fn deposit(first: u32, value: f32) {
  let place = exponentOf(value) + 87;
  let digits = ((bitcast<u32>(value) & 0x7fffffu) | 0x800000u) >> u32(clamp(-place, 0, 31));
  let bit = u32(max(place, 0));
  var amounts = vec2u(digits << (bit & 31u), (digits >> 1u) >> (31u - (bit & 31u)));
  for (var word = bit >> 5u; word < 6u && any(amounts != vec2u()); word++) {
    let before = atomicAdd(&tallies[first + word], select(amounts.x, 0u - amounts.x, value < 0.0));
    let carries = select(before + amounts.x, before, value < 0.0) < amounts.x;
    amounts = vec2u(amounts.y + u32(carries), 0u);
  }
}

fn work(thread: u32) {
  if (facts[REGIONS] == 0u) { return; }
  let range = groupsOf(thread);
  var g = range.x;
  var waiting = vec4u(~0u);
  while (g < range.y) {
    let left = labels[g] & waiting;
    let label = max(max(left.x, left.y), max(left.z, left.w));
    var sum = Real4();
    var volume = vec4f();
    var peak = vec4f();
    for (; g < range.y; g += 64u) {
      let here = labels[g] & waiting;
      let inside = maskOf(here == vec4u(label));
      let scales = unpackRowScale(rowScale[g]);
      let value = masked4(unpack4(values[g]), inside);
      sum = add4(sum, scale4(value, select(vec4f(1.0), volumesOf(scales), params.byVolume != 0u)));
      volume += select(vec4f(), volumesOf(scales), inside != vec4u());
      peak = max(peak, abs(high4(value)) * scales);
      waiting &= ~inside;
      if (any((here & waiting) != vec4u())) { break; }
      waiting = vec4u(~0u);
    }
    if (label == 0u) { continue; }
    let first = 8u * slotOf(label);
    let total = total4(sum);
    deposit(first, high(total));
    if (DF64) { deposit(first, low(total)); }
    atomicAdd(&tallies[first + 6u], u32(dot(volume, vec4f(8.0))));
    if (params.noise > 0.0) { atomicMax(&tallies[first + 7u], bitcast<u32>(largest(peak))); }
  }
}
