// A residual's share of its squared norm. The scale, control.normScale, keeps the squares within f32's range.
fn squares(residual: vec4f, normScale: f32) -> vec4f {
  let scaled = residual * normScale;
  return scaled * scaled;
}
