// The product with no barrier: a thread keeps SPAN × SPAN tiles of C in registers. SPAN is 1, or in f32 also 2.
// #include "../../backend/gpu/each-thread.wgsl"
// #include "tile.wgsl"

fn leftQuad(place: u32) -> Packed4 { return matrices[place]; }

fn loadTile(place: u32, down: u32) -> Tile {
  return tileOf(matrices[place], matrices[place + down], matrices[place + 2u * down], matrices[place + 3u * down]);
}

fn work(thread: u32) {
  let p = params;
  let counts = (vec2u(p.rows, p.columns) + SPAN - 1u) / SPAN;
  let entry = thread / (counts.x * counts.y);
  let i = SPAN * (thread / counts.y % counts.x);
  let j = SPAN * (thread % counts.y);
  if (p.lower != 0u && j > i) { return; }
  // From one tile of B to the next, along its rows and down its columns.
  let steps = select(vec2u(1u, p.b.y), vec2u(p.b.y, 1u), TRANSPOSED);
  // At an edge, the second tile repeats the first and is not stored.
  let below = select(0u, p.a.y, i + 1u < p.rows);
  let beside = select(0u, steps.x, j + 1u < p.columns);
  var a = quadAt(p.a, entry, 4u * i, p.depth);
  var b = quadAt(p.b, entry, 0u, j * steps.x + p.depth * steps.y);
  var c00 = Tile();
  var c01 = Tile();
  var c10 = Tile();
  var c11 = Tile();
  for (var k = 0u; k < p.depth; k++) {
    a--;
    b -= steps.y;
    let b0 = oriented(loadTile(b, p.b.y / 4u));
    if (DF64) {
      c00 = addProductInTurns(c00, a, p.a.y / 4u, b0);
      continue;
    }
    let a0 = loadTile(a, p.a.y / 4u);
    c00 = addProduct(c00, a0, b0);
    if (SPAN > 1) {
      let a1 = loadTile(a + below, p.a.y / 4u);
      c10 = addProduct(c10, a1, b0);
      let b1 = oriented(loadTile(b + beside, p.b.y / 4u));
      c01 = addProduct(c01, a0, b1);
      c11 = addProduct(c11, a1, b1);
    }
  }
  storeTile(entry, i, j, c00);
  if (SPAN > 1) {
    storeTile(entry, i, j + 1u, c01);
    storeTile(entry, i + 1u, j, c10);
    storeTile(entry, i + 1u, j + 1u, c11);
  }
}
