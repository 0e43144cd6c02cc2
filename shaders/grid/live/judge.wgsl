// Steers the probe: it opens it if the problem is new, and looks at the error before each step.
// #include "facts.wgsl"
struct Params { opens: u32, most: f32, vanished: f32, slowest: f32 }
// Its head is the Control that guards the probe's kernels.
struct Progress { halted: f32, zero: f32, normScale: f32, hasGuess: f32, steps: f32, size: f32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> facts: array<u32>;
@group(0) @binding(2) var<storage, read_write> progress: Progress;
@group(0) @binding(3) var<storage, read_write> peaks: array<f32>;

@compute @workgroup_size(1)
fn main() {
  let p = params;
  let size = peaks[1];
  let steps = progress.steps;
  if (p.opens != 0u) {
    progress = Progress(f32((facts[CONTRACTION] | facts[INVALID]) != 0u), 0.0, 1.0, 1.0, 0.0, 1.0);
  } else if (progress.halted == 0.0) {
    if (steps == 0.0) { facts[RESPONSE] = bitcast<u32>(peaks[0]); }
    let rate = max(pow(max(size, 1e-30), 1.0 / max(steps, 1.0)), size / progress.size);
    let gone = finite(size) && size <= p.vanished && rate <= p.slowest;
    if (gone || steps == p.most || !finite(size)) {
      facts[CONTRACTION] = bitcast<u32>(select(1.0, rate, gone));
      progress.halted = 1.0;
    }
    progress.steps += 1.0;
    progress.size = max(size, 1e-30);
  }
  peaks[0] = 0.0;
  peaks[1] = 0.0;
}
