// y = constants + B·[x; sums], for a sparse B in compressed rows. x and y may be a caller's buffers, which are
// narrower than the working precision if they have one word a value.
// #include "../backend/gpu/each-thread.wgsl"
struct Params { threads: u32, inputs: u32, xWords: u32, yWords: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> offsets: array<u32>;
@group(0) @binding(2) var<storage> columns: array<u32>;
@group(0) @binding(3) var<storage> values: array<Real>;
@group(0) @binding(4) var<storage> constants: array<Real>;
@group(0) @binding(5) var<storage> x: array<f32>;
@group(0) @binding(6) var<storage> sums: array<Real>;
@group(0) @binding(7) var<storage, read_write> y: array<f32>;

fn inputAt(column: u32) -> Real {
  if (column >= params.inputs) { return sums[column - params.inputs]; }
  let at = params.xWords * column;
  return fromWords(vec2f(x[at], select(0.0, x[at + params.xWords - 1u], params.xWords == 2u)));
}

fn work(row: u32) {
  var sum = constants[row];
  for (var at = offsets[row]; at < offsets[row + 1u]; at++) { sum = add(sum, mul(values[at], inputAt(columns[at]))); }
  y[params.yWords * row] = high(sum);
  if (params.yWords == 2u) { y[2u * row + 1u] = low(sum); }
}
