// result −= factor·u·(uᵀ·source) for each form u. The source is `other` if APART, and else the result itself. With
// RECORDS, uᵀ·source is left in `other`. A thread takes one cluster of forms, and no two clusters share a point.
// #include "../backend/gpu/each-thread.wgsl"
struct Params { threads: u32 }
struct Form { firstEntry: u32, record: u32 }
@group(0) @binding(0) var<uniform> params: Params;
// Where each cluster's forms begin. This and `forms` have a last item for the end.
@group(0) @binding(1) var<storage> clusters: array<u32>;
@group(0) @binding(2) var<storage> forms: array<Form>;
@group(0) @binding(3) var<storage> points: array<u32>;
@group(0) @binding(4) var<storage> weights: array<Real>;
@group(0) @binding(5) var<storage> factors: array<Real>;
@group(0) @binding(6) var<storage, read_write> other: array<Real>;
@group(0) @binding(7) var<storage, read_write> result: array<Real>;

fn sourceAt(at: u32) -> Real {
  if (APART) { return other[at]; }
  return result[at];
}

fn work(thread: u32) {
  for (var form = clusters[thread]; form < clusters[thread + 1u]; form++) {
    let first = forms[form].firstEntry;
    let end = forms[form + 1u].firstEntry;
    var value = Real();
    for (var n = first; n < end; n++) { value = add(value, mul(weights[n], sourceAt(points[n]))); }
    if (RECORDS) { other[forms[form].record] = value; }
    value = mul(factors[form], value);
    for (var n = first; n < end; n++) { result[points[n]] = sub(result[points[n]], mul(weights[n], value)); }
  }
}
