// Partial sums of leftᵀ·right and, with PAIR, of leftᵀ·other beside them. A tile is one panel against another.
// #include "runs.wgsl"
struct Params { threads: u32, rows: u32, span: u32, tiles: u32, leftPanels: u32, leftAt: u32, rightAt: u32, otherAt: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> left: array<Packed4>;
@group(0) @binding(2) var<storage> right: array<Packed4>;
@group(0) @binding(3) var<storage> other: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> partials: array<Packed4>;

struct Tile { c0: Real4, c1: Real4, c2: Real4, c3: Real4 }

fn addOuterProduct(tile: Tile, a: Real4, b: Real4) -> Tile {
  return Tile(
    add4(tile.c0, mul4(a, splat4(lane0(b)))),
    add4(tile.c1, mul4(a, splat4(lane1(b)))),
    add4(tile.c2, mul4(a, splat4(lane2(b)))),
    add4(tile.c3, mul4(a, splat4(lane3(b)))),
  );
}

fn storeTile(at: u32, tile: Tile) {
  partials[at] = pack4(tile.c0);
  partials[at + 1u] = pack4(tile.c1);
  partials[at + 2u] = pack4(tile.c2);
  partials[at + 3u] = pack4(tile.c3);
}

fn work(thread: u32) {
  let p = params;
  let run = runOf(thread);
  let leftAt = p.leftAt + (run.tile % p.leftPanels) * p.rows;
  let panelAt = (run.tile / p.leftPanels) * p.rows;
  var first = Tile();
  var second = Tile();
  for (var row = run.first; row < run.end; row += 64u) {
    let a = unpack4(left[leftAt + row]);
    first = addOuterProduct(first, a, unpack4(right[p.rightAt + panelAt + row]));
    if (PAIR) { second = addOuterProduct(second, a, unpack4(other[p.otherAt + panelAt + row])); }
  }
  if (PAIR) {
    storeTile(8u * run.slot, first);
    storeTile(8u * run.slot + 4u, second);
  } else {
    storeTile(4u * run.slot, first);
  }
}
