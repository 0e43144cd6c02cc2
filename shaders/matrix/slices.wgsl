// A matrix in slices, as src/matrix/slices.ts lays it out, and the vector it multiplies. A group is four rows.
// #include "../vectors/flat.wgsl"
@group(0) @binding(1) var<storage> indices: array<vec4u>;
@group(0) @binding(2) var<storage> values: array<Packed4>;
@group(0) @binding(3) var<storage> x: array<Real>;

const SLICE_GROUPS = 32u;

// A group's entries lie in this range, SLICE_GROUPS apart.
fn entriesOf(group: u32) -> vec2u { return indices[group / SLICE_GROUPS].xy + vec2u(group % SLICE_GROUPS, 0u); }

fn gather(columns: vec4u) -> Real4 { return join4(x[columns.x], x[columns.y], x[columns.z], x[columns.w]); }
