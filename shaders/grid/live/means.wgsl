// Turns each region's tally into its mean, and clears the tally. With params.noise, this is the second shift of a
// right-hand side.
// #include "regions.wgsl"
@group(0) @binding(2) var<storage> roots: array<u32>;
@group(0) @binding(3) var<storage, read_write> tallies: array<u32>;
@group(0) @binding(4) var<storage, read_write> means: array<Real>;

fn exactly(word: u32) -> Real { return add(real(f32(word & 0xffff0000u)), real(f32(word & 0xffffu))); }

fn work(thread: u32) {
  for (var region = thread; region < facts[REGIONS]; region += params.threads) {
    let slot = slotOf(roots[region]);
    // −s is the complement of s, plus 1.
    let negative = tallies[8u * slot + 5u] >> 31u;
    var sum = real(f32(negative) * 0x1p-110f);
    for (var word = 0u; word < 6u; word++) {
      sum = add(sum, scale(exactly(tallies[8u * slot + word] ^ (0u - negative)), powerOfTwo(32 * i32(word) - 110)));
    }
    let mean = div(scale(sum, select(8.0, -8.0, negative == 1u)), exactly(tallies[8u * slot + 6u]));
    let earlier = means[3u * slot];
    let spread = bitcast<f32>(tallies[8u * slot + 7u]) - abs(high(mean));
    means[3u * slot] = mean;
    means[3u * slot + 1u] = add(earlier, mean);
    means[3u * slot + 2u] = real(f32(params.noise > 0.0 && spread <= params.noise * abs(high(earlier))));
    for (var word = 0u; word < 8u; word++) { tallies[8u * slot + word] = 0u; }
  }
}
