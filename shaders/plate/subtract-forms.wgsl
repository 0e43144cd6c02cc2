// result −= factor·u·(uᵀ·source) for each form u, with the result as its own source if IN_PLACE. A thread takes one
// cluster of forms, and no two clusters share a point.
// #include "../backend/gpu/each-thread.wgsl"
struct Params { threads: u32 }
@group(0) @binding(0) var<uniform> params: Params;
// Where each cluster's forms begin, and each form's entries. Both have a last value for the end.
@group(0) @binding(1) var<storage> clusters: array<u32>;
@group(0) @binding(2) var<storage> forms: array<u32>;
@group(0) @binding(3) var<storage> points: array<u32>;
@group(0) @binding(4) var<storage> weights: array<Real>;
@group(0) @binding(5) var<storage> factors: array<Real>;
@group(0) @binding(6) var<storage> source: array<Real>;
@group(0) @binding(7) var<storage, read_write> result: array<Real>;

fn sourceAt(at: u32) -> Real {
  if (IN_PLACE) { return result[at]; }
  return source[at];
}

fn work(thread: u32) {
  for (var form = clusters[thread]; form < clusters[thread + 1u]; form++) {
    var value = Real();
    for (var n = forms[form]; n < forms[form + 1u]; n++) { value = add(value, mul(weights[n], sourceAt(points[n]))); }
    value = mul(factors[form], value);
    for (var n = forms[form]; n < forms[form + 1u]; n++) {
      result[points[n]] = sub(result[points[n]], mul(weights[n], value));
    }
  }
}
