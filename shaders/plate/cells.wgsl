// The spectrum in cells of 2 × 2 modes, as four lanes: (parity along x) + 2·(parity along y).
// #include "../backend/gpu/each-thread.wgsl"
struct Line { eigenvalues: Packed4, weights: Packed4 }

fn loadCell(at: u32, pitch: u32) -> Real4 {
  return join4(spectrum[at], spectrum[at + 1u], spectrum[at + pitch], spectrum[at + pitch + 1u]);
}

// Divides by the eigenvalues of L², given those of L's two parts.
fn deflect(load: Real4, a: Real4, b: Real4) -> Real4 {
  let eigenvalues = add4(a, b);
  return div4(load, mul4(eigenvalues, eigenvalues));
}
