// x = 0, if the monitor has rejected the guess.
// #include "../vectors/flat.wgsl"
// #include "../stopping/state.wgsl"
struct Params { threads: u32, groups: u32, span: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> state: State;
@group(0) @binding(2) var<storage, read_write> x: array<Packed4>;

fn work(thread: u32) {
  if (state.hasGuess != 0.0) { return; }
  let range = groupsOf(thread);
  for (var g = range.x; g < range.y; g += 64u) { x[g] = Packed4(); }
}
