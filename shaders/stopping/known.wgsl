// What the error estimate knows of the problem, as in src/stopping/estimate.ts. An update rewrites it.
struct Known {
  trusted: f32,
  even: f32,
  reach: f32,
  worstReach: f32,
  contraction: f32,
  held: f32,
  heldExponent: f32,
  flux: f32,
  fluxExponent: f32,
}
