// The points in a singular region, as src/grid/variable-stencil/pieces.ts cuts them: four at a time from `first`,
// `stride` apart. Each has the volume 1 / rowScale, times its weight if WEIGHTED.
// #include "../../backend/gpu/each-thread.wgsl"
struct Piece { first: u32, last: u32, stride: u32, rowScale: u32, region: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> pieces: array<Piece>;
@group(0) @binding(6) var<storage> weights: array<Real>;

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

fn weightsAt(at: vec4u) -> Real4 { return join4(weights[at.x], weights[at.y], weights[at.z], weights[at.w]); }
