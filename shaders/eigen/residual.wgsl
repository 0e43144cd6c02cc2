// image = (image − λ·weighted)·scale for each column, where image was A·x and weighted is M·x. It leaves partial sums of
// r², r²/d, x² and d·x², with d a row's size in A plus |λ| times its mass. A tile is one panel.
// #include "runs.wgsl"
struct Params { threads: u32, rows: u32, span: u32, tiles: u32, at: u32 }
@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> x: array<Packed4>;
@group(0) @binding(2) var<storage> weighted: array<Packed4>;
@group(0) @binding(3) var<storage> sizes: array<vec2f>;
// The λ of all columns, then their scales.
@group(0) @binding(4) var<storage> factors: array<Packed4>;
@group(0) @binding(5) var<storage, read_write> image: array<Packed4>;
@group(0) @binding(6) var<storage, read_write> partials: array<Packed4>;

fn work(thread: u32) {
  let p = params;
  let run = runOf(thread);
  let value = unpack4(factors[run.tile]);
  let factor = high4(unpack4(factors[p.tiles + run.tile]));
  var sums = mat4x4f();
  for (var row = run.first; row < run.end; row += 64u) {
    let at = p.at + run.tile * p.rows + row;
    let residual = scale4(sub4(unpack4(image[at]), mul4(value, unpack4(weighted[at]))), factor);
    image[at] = pack4(residual);
    let r = high4(residual);
    let u = high4(unpack4(x[at]));
    let size = sizes[row].x + sizes[row].y * abs(high4(value));
    sums += mat4x4f(r * r, r * (r / size), u * u, size * u * u);
  }
  for (var part = 0u; part < 4u; part++) { partials[4u * run.slot + part] = pack4(real4(sums[part])); }
}
