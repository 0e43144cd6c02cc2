// destination = source·factors, or += with params.adds. A thread makes two rows of one panel, half the block apart, so
// that each factor it loads serves twice. Neighbouring workgroups take the same rows of different panels.
// #include "../backend/gpu/each-thread.wgsl"
struct Params { threads: u32, rows: u32, inputs: u32, outputs: u32, sourceAt: u32, destinationAt: u32, adds: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> source: array<Packed4>;
// For each panel of the destination, a row for each column of the source.
@group(0) @binding(2) var<storage> factors: array<Packed4>;
@group(0) @binding(3) var<storage, read_write> destination: array<Packed4>;

struct Pair { upper: Real4, lower: Real4 }

fn addTerms(sums: Pair, upper: Real, lower: Real, at: u32) -> Pair {
  let factor = unpack4(factors[at]);
  return Pair(add4(sums.upper, mul4(factor, splat4(upper))), add4(sums.lower, mul4(factor, splat4(lower))));
}

fn work(thread: u32) {
  let p = params;
  let half = p.rows / 2u;
  let panel = (thread / 64u) % p.outputs;
  let row = 64u * ((thread / 64u) / p.outputs) + (thread & 63u);
  if (row >= half) { return; }
  let to = p.destinationAt + panel * p.rows + row;
  var sums = Pair();
  if (p.adds != 0u) { sums = Pair(unpack4(destination[to]), unpack4(destination[to + half])); }
  for (var input = 0u; input < p.inputs; input++) {
    let upper = unpack4(source[p.sourceAt + input * p.rows + row]);
    let lower = unpack4(source[p.sourceAt + input * p.rows + row + half]);
    let at = 4u * (panel * p.inputs + input);
    sums = addTerms(sums, lane0(upper), lane0(lower), at);
    sums = addTerms(sums, lane1(upper), lane1(lower), at + 1u);
    sums = addTerms(sums, lane2(upper), lane2(lower), at + 2u);
    sums = addTerms(sums, lane3(upper), lane3(lower), at + 3u);
  }
  destination[to] = pack4(sums.upper);
  destination[to + half] = pack4(sums.lower);
}
