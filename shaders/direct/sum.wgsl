// One sum of a solve, slots[x] = Σ value·slots[source], as src/direct/sum-writer.ts lays it out. Its values begin at y,
// and its runs go from z up to w. A run is a first source and a length.
@group(0) @binding(1) var<storage> sums: array<vec4u>;
@group(0) @binding(2) var<storage> runs: array<vec2u>;
@group(0) @binding(3) var<storage> values: array<Real>;
@group(0) @binding(4) var<storage, read_write> slots: array<Real>;

// The terms that fall to one member of a team.
fn shareOfSum(sum: vec4u, member: u32, members: u32) -> Real {
  var total = Real();
  var at = sum.y;
  for (var index = sum.z; index < sum.w; index++) {
    let run = runs[index];
    for (var i = member; i < run.y; i += members) { total = add(total, mul(values[at + i], slots[run.x + i])); }
    at += run.y;
  }
  return total;
}
