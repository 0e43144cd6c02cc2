// The points in a singular region, as src/grid/variable-stencil/pieces.ts cuts them: four at a time from `first`,
// `stride` apart. All have the volume 1 / rowScale.
// #include "../../backend/gpu/each-thread.wgsl"
struct Piece { first: u32, last: u32, stride: u32, rowScale: u32, region: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> pieces: array<Piece>;

const LANES = vec4u(0u, 1u, 2u, 3u);

// SHARES neighbouring threads take turns in a piece.
fn shareOf(thread: u32) -> Piece {
  var piece = pieces[thread / SHARES];
  piece.first += thread % SHARES * piece.stride;
  piece.stride *= SHARES;
  return piece;
}

// Exactly, which a division need not give.
fn volumeOf(piece: Piece) -> f32 { return powerOfTwo(-i32(firstLeadingBit(piece.rowScale))); }
