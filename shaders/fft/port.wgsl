// Where a pass finds its complex lines, or leaves them. Addresses count Reals. See Port in src/fft/pass.ts.
struct Port {
  range: vec4u,
  offset: u32,
  inner: u32,
  innerStride: u32,
  outerStride: u32,
  step: u32,
  imaginaryStep: u32,
  imaginary: u32,
  realLine: u32,
  imaginaryLine: u32,
  lineStep: u32,
  lastLine: u32,
}

// One line of a port. Each pair is for the real and the imaginary part.
struct Line { start: vec2u, step: vec2u, first: vec2u, end: vec2u }

fn lineOf(port: Port, line: u32) -> Line {
  let lines = min(vec2u(port.realLine, port.imaginaryLine) + port.lineStep * line, vec2u(port.lastLine));
  let outer = lines / port.inner;
  let start = port.offset + (lines - outer * port.inner) * port.innerStride + outer * port.outerStride;
  return Line(start + vec2u(0u, port.imaginary), vec2u(port.step, port.imaginaryStep), port.range.xz, port.range.yw);
}

fn holds(line: Line, index: u32) -> vec2<bool> { return (vec2u(index) >= line.first) & (vec2u(index) < line.end); }
