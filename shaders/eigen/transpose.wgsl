// Between a panel and its four columns as plain vectors: into the panel with JOIN, and otherwise out of it.
// #include "../vectors/flat.wgsl"
struct Params { threads: u32, groups: u32, span: u32, at: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> block: array<Packed4>;
@group(0) @binding(2) var<storage, read_write> c0: array<Packed4>;
@group(0) @binding(3) var<storage, read_write> c1: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> c2: array<Packed4>;
@group(0) @binding(5) var<storage, read_write> c3: array<Packed4>;

fn transposed(a: Real4, b: Real4, c: Real4, d: Real4) -> array<Packed4, 4> {
  return array(
    pack4(join4(lane0(a), lane0(b), lane0(c), lane0(d))),
    pack4(join4(lane1(a), lane1(b), lane1(c), lane1(d))),
    pack4(join4(lane2(a), lane2(b), lane2(c), lane2(d))),
    pack4(join4(lane3(a), lane3(b), lane3(c), lane3(d))),
  );
}

fn work(thread: u32) {
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) {
    let at = params.at + 4u * g;
    if (JOIN) {
      let rows = transposed(unpack4(c0[g]), unpack4(c1[g]), unpack4(c2[g]), unpack4(c3[g]));
      block[at] = rows[0];
      block[at + 1u] = rows[1];
      block[at + 2u] = rows[2];
      block[at + 3u] = rows[3];
    } else {
      let columns = transposed(unpack4(block[at]), unpack4(block[at + 1u]), unpack4(block[at + 2u]), unpack4(block[at + 3u]));
      c0[g] = columns[0];
      c1[g] = columns[1];
      c2[g] = columns[2];
      c3[g] = columns[3];
    }
  }
}
