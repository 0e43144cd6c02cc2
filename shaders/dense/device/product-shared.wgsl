// The product through workgroup memory: a workgroup takes LANES/16 × 16 tiles of C, one for each thread, and loads A and
// B in slabs that are four tiles deep.
// #include "tile.wgsl"
const HEIGHT = u32(LANES) / 16u;

// Four quads for each row of A.
var<workgroup> left: array<Packed4, LANES>;
// Row r of tile (k, j) of B is at 64·k + 16·r + j, so that neighbouring threads read neighbouring quads.
var<workgroup> right: array<Packed4, 256>;

fn leftQuad(place: u32) -> Packed4 { return left[place]; }

// 0 beyond the matrix, whose size is in tiles.
fn loadQuad(view: vec4u, entry: u32, row: u32, quad: u32, rows: u32, columns: u32) -> Packed4 {
  if (row >= 4u * rows || quad >= columns) { return Packed4(); }
  return matrices[quadAt(view, entry, row, quad)];
}

@compute @workgroup_size(LANES)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let p = params;
  let group = workgroupIndex(id, count);
  let counts = vec2u((p.rows + HEIGHT - 1u) / HEIGHT, (p.columns + 15u) / 16u);
  let entry = group / (counts.x * counts.y);
  let top = HEIGHT * (group / counts.y % counts.x);
  let side = 16u * (group % counts.y);
  if (halted() || group >= p.threads / LANES || (p.lower != 0u && side >= top + HEIGHT)) { return; }
  var sum = Tile();
  for (var slabs = (p.depth + 3u) / 4u; slabs > 0u; slabs--) {
    let slab = 4u * (slabs - 1u);
    left[lane] = loadQuad(p.a, entry, 4u * top + lane / 4u, slab + lane % 4u, p.rows, p.depth);
    for (var n = lane; n < 256u; n += LANES) {
      if (TRANSPOSED) {
        let place = 64u * (n % 4u) + 16u * (n / 4u % 4u) + n / 16u;
        right[place] = loadQuad(p.b, entry, 4u * side + n / 4u, slab + n % 4u, p.columns, p.depth);
      } else {
        right[n] = loadQuad(p.b, entry, 4u * slab + n / 16u, side + n % 16u, p.depth, p.columns);
      }
    }
    workgroupBarrier();
    for (var k = min(4u, p.depth - slab); k > 0u; k--) {
      let a = 16u * (lane / 16u) + k - 1u;
      let b = 64u * (k - 1u) + lane % 16u;
      let tile = oriented(tileOf(right[b], right[b + 16u], right[b + 32u], right[b + 48u]));
      if (DF64) {
        sum = addProductInTurns(sum, a, 4u, tile);
      } else {
        sum = addProduct(sum, tileOf(left[a], left[a + 4u], left[a + 8u], left[a + 12u]), tile);
      }
    }
    workgroupBarrier();
  }
  storeTile(entry, top + lane / 16u, side + lane % 16u, sum);
}
