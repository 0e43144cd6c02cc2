// sum += factor·w·term, or factor·term / w with DIVIDES. The factor is a FIELD, or one number. With CARRIES, what
// the rounding of the sum drops is kept in `lost`, and joins the next term (Kahan, 1965).
// #include "../vectors/flat.wgsl"
// #include "../vectors/row-scale.wgsl"
// #include "weights.wgsl"
struct Params { factor: vec2f, threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> rowScale: array<u32>;
@group(0) @binding(2) var<storage> field: array<Packed4>;
@group(0) @binding(3) var<storage> term: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> sum: array<Packed4>;
@group(0) @binding(5) var<storage, read_write> lost: array<Packed4>;

fn work(thread: u32) {
  let range = groupsOf(thread);
  var factor = splat4(fromWords(params.factor));
  for (var g = range.x; g < range.y; g += 64u) {
    if (FIELD) { factor = unpack4(field[g]); }
    var value = mul4(factor, unpack4(term[g]));
    if (SCALED) {
      let divisor = unpackRowScale(rowScale[g]);
      value = scale4(value, select(weightsOf(divisor), divisor, DIVIDES));
    }
    let before = unpack4(sum[g]);
    if (CARRIES) { value = rounded4(add4(value, unpack4(lost[g]))); }
    let after = rounded4(add4(before, value));
    if (CARRIES) { lost[g] = pack4(sub4(value, rounded4(sub4(after, before)))); }
    sum[g] = pack4(after);
  }
}
