// y = T·x, where T is the lower or the upper triangle of a symmetric matrix. A thread takes a row, and reads it as a
// column so that loads coalesce.
// #include "../../backend/gpu/each-thread.wgsl"
struct Params { threads: u32, upper: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> matrix: array<Real>;
@group(0) @binding(2) var<storage> x: array<Real>;
@group(0) @binding(3) var<storage, read_write> y: array<Real>;

fn work(row: u32) {
  let n = params.threads;
  let range = select(vec2u(0u, row + 1u), vec2u(row, n), params.upper != 0u);
  var sum = Real();
  for (var j = range.x; j < range.y; j++) { sum = add(sum, mul(matrix[j * n + row], x[j])); }
  y[row] = sum;
}
