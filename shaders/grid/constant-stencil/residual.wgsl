// r = b − A·x, with its squares and max|x|. OUTPUT is 0 for no r, 1 for r in the inner precision, 2 for r in Real,
// and 3 for an inner-precision r that holds b beforehand. MEASURES is false inside a multigrid cycle.
// #include "march.wgsl"
// #include "../../vectors/peaks.wgsl"
// #include "../../vectors/squares.wgsl"
@group(0) @binding(3) var<storage> b: array<Packed4>;
@group(0) @binding(4) var<storage, read_write> narrow: array<vec4f>;
@group(0) @binding(5) var<storage, read_write> wide: array<Packed4>;
@group(0) @binding(6) var<storage, read_write> partials: array<f32>;
@group(0) @binding(7) var<storage, read_write> peaks: array<atomic<u32>>;

var<private> normScale: f32;
var<private> sum: vec4f;
var<private> size: vec4f;

fn visit(p: Params, at: Point4) {
  var rhs: Real4;
  if (OUTPUT == 3) { rhs = real4(narrow[at.group]); } else { rhs = unpack4(b[at.group]); }
  let r = masked4(quickAdd4(rhs, neg4(at.applied)), at.unknown);
  if (OUTPUT == 1 || OUTPUT == 3) { narrow[at.group] = high4(r); }
  if (OUTPUT == 2) { wide[at.group] = pack4(r); }
  if (MEASURES) {
    sum += squares(high4(r), normScale);
    size = max(size, abs(high4(at.x)));
  }
}

fn storeShares(at: u32, totals: Real4) { partials[at] = high4(totals).x; }

fn work(thread: u32) {
  normScale = control.normScale;
  let p = params;
  if (MEASURES && p.opening != 0u && control.hasGuess == 0.0) {
    // x is still 0, and need not be read.
    if (p.opening == 2u) { return; }
    let tile = tileOf(p, thread);
    for (var j = tile.y; j < min(tile.y + p.rows, p.size.y); j++) {
      visit(p, Point4(tile.x + p.strips * (j + p.size.y * tile.z), Real4(), Real4(), vec4u(~0u), vec4f()));
    }
  } else {
    march(p, thread);
  }
  if (MEASURES) {
    leaveShares(thread, real4(vec4f(dot(sum, vec4f(1.0)))));
    raisePeak(SIZE, size);
  }
}
