// One pass of a Stockham transform over memory: a single stage, or all of them with the line in workgroup memory.
// src/fft/pass-source.ts writes `transform`, the unrolled butterflies, in terms of the functions here.
// #include "port.wgsl"
// #include "stage.wgsl"
struct Params {
  sourcePort: Port,
  targetPort: Port,
  realGain: vec2f,
  imaginaryGain: vec2f,
  ends: vec2f,
  mirrorSigns: vec2f,
  foldSigns: vec2f,
  shifts: vec2u,
  inputSign: f32,
  reflects: u32,
  firstStage: u32,
  lines: u32,
  across: u32,
  slots: u32,
}
struct Complex { re: Real, im: Real }

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> input: array<Real>;
@group(0) @binding(2) var<storage, read_write> output: array<Real>;
@group(0) @binding(3) var<storage> factors: array<Complex>;
@group(0) @binding(4) var<storage> stages: array<Stage>;

// Input r is at index direct + r·stride and input −r at mirrored + r·stride.
// Output q is at index result + q·span and output −q, folded back, at folded + q·span.
struct Butterfly { k: u32, stride: u32, direct: u32, mirrored: u32, result: u32, folded: u32 }

fn butterflyOf(stage: Stage, slot: u32) -> Butterfly {
  let index = min(slot, stage.butterflies - 1u);
  let j = index / stage.width;
  let k = index - j * stage.width;
  let shifts = params.shifts;
  let opposite = stage.span - k - shifts.y;
  let reflected = select(k, select(opposite, 0u, opposite == stage.span), params.reflects != 0u);
  let row = j * stage.outWidth;
  return Butterfly(
    k,
    stage.rest * stage.inWidth,
    j * stage.inWidth + k,
    reflected - (j + shifts.x) * stage.inWidth,
    row + k,
    row - k - shifts.y,
  );
}

// The 1 or 2 by which an input at either end of a line is multiplied.
fn endWeight(line: Line, index: u32) -> f32 {
  return select(1.0, params.ends.x, index == 0u) * select(1.0, params.ends.y, index + 1u == line.end.x);
}

// Spreads the power-of-two strides of a Stockham stage over the banks of workgroup memory.
fn bank(index: u32) -> u32 { return index ^ ((index >> 4u) & 15u); }

// A tile is `across` lines by `slots` butterflies, lines fastest, so that access along y and z coalesces.
@compute @workgroup_size(GROUP)
fn main(
  @builtin(workgroup_id) id: vec3u,
  @builtin(num_workgroups) count: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  if (halted()) { return; }
  let thread = u32(GROUP) * workgroupIndex(id, count) + lane;
  let row = thread / params.across;
  let tile = row / params.slots;
  let line = thread - (row - tile) * params.across;
  transform(line, row - tile * params.slots, lineOf(params.sourcePort, line), lineOf(params.targetPort, line));
}
