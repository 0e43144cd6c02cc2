// Enters a solve's report in the journal.
// #include "journal.wgsl"
// #include "../stopping/state.wgsl"
@group(0) @binding(0) var<storage> state: State;
@group(0) @binding(1) var<storage> report: array<f32>;
@group(0) @binding(2) var<storage, read_write> journal: Journal;

// By the bits, since an estimate may be infinite.
fn larger(a: f32, b: f32) -> f32 { return bitcast<f32>(max(bitcast<u32>(a), bitcast<u32>(b))); }

@compute @workgroup_size(1)
fn main() {
  if (halted()) { return; }
  // The caller's data were finite, so a right-hand side that is not has overflowed.
  journal.status = max(journal.status, select(report[0], 3.0, state.halted == NOT_FINITE));
  journal.iterations = max(journal.iterations, report[1]);
  journal.residual = larger(journal.residual, report[2]);
  journal.error = larger(journal.error, report[3]);
  journal.ranOut = max(journal.ranOut, f32(state.halted == 0.0));
}
