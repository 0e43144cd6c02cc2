// As SLOT in src/methods/lsqr/kernels.ts. The vectors u and v are stored times their norms, β and α.
struct Scalars {
  one: Real,
  zero: Real,
  // The power of two that brings the first residual near 1.
  gain: Real,
  // The coefficients of the vectors' updates.
  ofU: Real,
  ofV: Real,
  ofW: Real,
  overAlpha: Real,
  overBeta: Real,
  stepLength: Real,
  // The latest rotation, and what it leaves: ‖r‖ = φ̄ and ‖Aᵀr‖ = |ρ̄|·φ̄.
  cosine: Real,
  sine: Real,
  overRho: Real,
  rhoBar: Real,
  phiBar: Real,
  firstPhiBar: Real,
  // ‖w‖², the sum of all ‖w / ρ‖², which is ‖R⁻¹‖_F², and σ, the estimate of the least singular value from that.
  wSquare: Real,
  inverseSquare: Real,
  sigma: Real,
  // Why x no longer changes, or 0.
  rest: Real,
}

const AT_TOLERANCE = 1.0;
const AT_ROUNDING = 2.0;
const FEW_ROUNDINGS = 16.0;
