// Gives a timestamp's pass something to do. Some drivers drop an empty pass, or move it past work that it does not
// depend on; rewriting a word of the solution pins it before or after the solve.
@group(0) @binding(0) var<storage, read_write> solution: array<atomic<u32>>;

@compute @workgroup_size(1)
fn main() {
  atomicOr(&solution[0], 0u);
}
