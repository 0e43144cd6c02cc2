// One task of a triangular solve, as src/sparse/level-schedule.ts lays them out.
@group(0) @binding(1) var<storage> offsets: array<u32>;
@group(0) @binding(2) var<storage> columns: array<u32>;
@group(0) @binding(3) var<storage> values: array<Real>;
@group(0) @binding(4) var<storage> input: array<Real>;
@group(0) @binding(5) var<storage, read_write> results: array<Real>;
@group(0) @binding(6) var<storage, read_write> output: array<Real>;

const NO_ROW = 0xffffffffu;

fn runTask(task: u32) {
  let head = offsets[task];
  let end = offsets[task + 1u];
  let row = columns[head];
  let isRow = row != NO_ROW;
  var sum = mul(values[head], input[select(0u, row, isRow)]);
  for (var at = head + 1u; at < end; at++) { sum = add(sum, mul(values[at], results[columns[at]])); }
  results[task] = sum;
  if (isRow) {
    if (ACCUMULATE) { sum = add(output[row], sum); }
    output[row] = sum;
  }
}
