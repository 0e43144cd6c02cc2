// next = x + ω·D⁻¹(b − A·x), with x taken as 0 if FROM_ZERO.
// #include "march.wgsl"
@group(0) @binding(3) var<storage> b: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> next: array<Packed4>;

fn visit(p: Params, at: Point4) {
  var value = unpack4(b[at.group]);
  if (!FROM_ZERO) { value = sub4(value, at.applied); }
  value = mul4(weightAt(p, at.edge), value);
  if (!FROM_ZERO) { value = add4(at.x, value); }
  next[at.group] = pack4(masked4(value, at.unknown));
}

fn work(thread: u32) { march(params, thread); }
