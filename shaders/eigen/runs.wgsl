// A reduction over the rows of `params.tiles` tiles. A thread takes up to params.span rows of one tile, 64 apart so that
// loads coalesce. Neighbouring workgroups take the same rows of different tiles, and so share them in the cache.
// #include "../backend/gpu/each-thread.wgsl"
struct Run { tile: u32, first: u32, end: u32, slot: u32 }

// `slot` counts the tiles of all partial sums.
fn runOf(thread: u32) -> Run {
  let p = params;
  let lane = thread & 63u;
  let tile = (thread / 64u) % p.tiles;
  let chunk = (thread / 64u) / p.tiles;
  let first = 64u * chunk * p.span + lane;
  return Run(tile, first, min(p.rows, first + 64u * p.span), (64u * chunk + lane) * p.tiles + tile);
}
