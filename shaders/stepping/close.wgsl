// Ends a stretch of steps: gives the journal to the host as `summary` and to the caller as `report`, and clears it.
// #include "journal.wgsl"
// #include "../stopping/state.wgsl"
struct Params { rounding: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> gate: array<f32>;
@group(0) @binding(2) var<storage, read_write> journal: Journal;
@group(0) @binding(3) var<storage, read_write> summary: Journal;
@group(0) @binding(4) var<storage, read_write> report: array<f32>;

@compute @workgroup_size(1)
fn main() {
  var ended = journal;
  if (!finite(ended.size)) { ended.status = 3.0; }
  if (gate[0] == NOT_FINITE) { ended.status = 5.0; }
  if (ended.error == 0.0) { ended.error = params.rounding; }
  if (ended.status == 3.0 || ended.status == 5.0) { ended.error = bitcast<f32>(0x7f800000u | guard); }
  summary = ended;
  report[0] = ended.status;
  report[1] = ended.iterations;
  report[2] = ended.residual;
  report[3] = ended.error;
  journal = Journal();
  gate[0] = 0.0;
}
