// Puts listed values, stored times 2^−exponent, into a vector: added in the lane's scale, or set in the caller's.
// #include "../backend/gpu/each-thread.wgsl"
// #include "../stopping/state.wgsl"
struct Params { threads: u32, adds: u32 }
struct List { count: u32, exponent: i32, indices: array<u32> }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> state: State;
@group(0) @binding(2) var<storage> list: List;
@group(0) @binding(3) var<storage> values: array<Real>;
@group(0) @binding(4) var<storage, read_write> destination: array<Real>;

fn work(thread: u32) {
  if (thread >= list.count) { return; }
  let adds = params.adds != 0u;
  let value = scale(values[thread], powerOfTwo(list.exponent - i32(select(0.0, state.exponent, adds))));
  let at = list.indices[thread];
  destination[at] = choose(value, add(destination[at], value), adds);
}
