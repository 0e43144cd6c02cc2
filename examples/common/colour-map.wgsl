// The colour at t in [0, 1] of a texture from createColourMap.
fn colourAt(map: texture_2d<f32>, t: f32) -> vec3f {
  return textureLoad(map, vec2u(u32(saturate(t) * 255.0 + 0.5), 0u), 0).rgb;
}
