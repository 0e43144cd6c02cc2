// next = x + ω·D⁻¹(b − A·x), with COLOURED only at points of params.colour: see src/grid/variable-stencil/relaxation-kernels.ts.
// #include "march.wgsl"
struct Params { size: vec3u, rows: u32, seams: vec3u, colour: u32, omega: vec2f, threads: u32 }
@group(0) @binding(6) var<storage> b: array<Packed4>;
@group(0) @binding(7) var<storage, read_write> next: array<Packed4>;

fn visit(p: Params, group: Group) {
  // Without a diagonal, a point is no unknown, or a singular region by itself: 0 either way.
  let linked = high4(group.diagonal) > vec4f();
  let divisor = choose4(real4(vec4f(1.0)), group.diagonal, linked);
  let step = div4(sub4(unpack4(b[group.index]), group.applied), divisor);
  var value = add4(group.centre, mul4(splat4(fromWords(p.omega)), step));
  if (COLOURED) {
    let onSeam = vec2u(group.jk == p.seams.yz);
    let seams = vec4u(group.i == vec4u(p.seams.x)) + onSeam.x + onSeam.y;
    let colour = 2u * ((group.i + group.jk.x + group.jk.y) & vec4u(1u)) + (seams & vec4u(1u));
    value = choose4(group.centre, value, colour == vec4u(p.colour));
  }
  next[group.index] = pack4(choose4(Real4(), value, linked));
}

fn work(thread: u32) { march(thread); }
